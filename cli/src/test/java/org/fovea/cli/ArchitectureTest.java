package org.fovea.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.fovea");

  private static final Set<String> PUBLIC = Set.of("org.fovea", "org.fovea.training");

  @Test
  void noPackageIsInACycle() {
    // Each package is a slice, org.fovea too.
    slices().matching("org.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  /** The types of Fovea's that a front end's classes use, other than its own and public ones. */
  private static Set<String> internalTypesOf(String frontEnd) {
    DescribedPredicate<JavaClass> own = JavaClass.Predicates.resideInAPackage(frontEnd + "..");
    assertThat(CLASSES.that(own)).isNotEmpty();
    return CLASSES.that(own).stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .map(use -> use.getTargetClass().getBaseComponentType())
        .filter(type -> type.getName().startsWith("org.fovea.") && !own.test(type))
        .filter(type -> !PUBLIC.contains(type.getPackageName()))
        .map(JavaClass::getName)
        .collect(Collectors.toSet());
  }

  @Test
  void theCommandsUseAtMostSixInternalTypes() {
    assertThat(internalTypesOf("org.fovea.cli")).isNotEmpty().hasSizeLessThanOrEqualTo(6);
  }

  @Test
  void theServerUsesOnlyThePublicApi() {
    assertThat(internalTypesOf("org.fovea.server")).isEmpty();
  }

  @Test
  void theExamplesImportOnlyThePublicApi() throws IOException {
    Pattern type = Pattern.compile("(org\\.fovea[a-z.]*)\\.[A-Z*]");
    List<String> packages = new ArrayList<>();
    try (Stream<Path> files = Files.walk(TestData.project("examples"))) {
      for (Path file : files.filter(file -> file.toString().endsWith(".java")).toList()) {
        type.matcher(Files.readString(file)).results().forEach(use -> packages.add(use.group(1)));
      }
    }
    assertThat(packages).hasSameElementsAs(PUBLIC);
  }

  @Test
  void modulesDependOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("kernels")
        .definedBy("org.fovea.kernels..")
        .layer("models")
        .definedBy("org.fovea.models..")
        .layer("engine")
        .definedBy(
            JavaClass.Predicates.resideInAPackage("org.fovea..")
                .and(
                    JavaClass.Predicates.resideOutsideOfPackages(
                        "..kernels..",
                        "..models..",
                        "..bench..",
                        "..server..",
                        "..cli..",
                        "..testkit..")))
        .layer("bench")
        .definedBy("org.fovea.bench..")
        .layer("cli")
        .definedBy("org.fovea.cli..")
        .whereLayer("kernels")
        .mayNotAccessAnyLayer()
        .whereLayer("models")
        .mayNotAccessAnyLayer()
        .whereLayer("engine")
        .mayOnlyAccessLayers("kernels", "models")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(CLASSES);
  }

  @Test
  void metricsNeverAskWhichBackendTheyHave() {
    noClasses()
        .that()
        .resideInAPackage("org.fovea.metric..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "..kernels.cpu..", "..kernels.vector..", "..kernels.cuda..", "..kernels.reference..")
        .check(CLASSES);
  }

  @Test
  void thePromisedApiShowsNoInternalType() {
    List<String> shown =
        CLASSES.stream()
            .filter(
                type ->
                    PUBLIC.contains(type.getPackageName())
                        && type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(member -> member.getAllInvolvedRawTypes().stream())
            .map(JavaClass::getPackageName)
            .toList();
    assertThat(shown).filteredOn(name -> name.startsWith("org.fovea")).hasSameElementsAs(PUBLIC);
  }
}
