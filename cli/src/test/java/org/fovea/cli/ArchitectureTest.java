package org.fovea.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.fovea");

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
                        "..kernels..", "..models..", "..bench..", "..cli..", "..testkit..")))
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
                    type.getPackageName().equals("org.fovea")
                        && type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getMembers().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(member -> member.getAllInvolvedRawTypes().stream())
            .map(JavaClass::getPackageName)
            .toList();
    assertThat(shown).contains("org.fovea").noneMatch(name -> name.startsWith("org.fovea."));
  }
}
