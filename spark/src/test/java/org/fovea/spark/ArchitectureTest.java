package org.fovea.spark;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  @Test
  void sparkUsesOnlyThePublicApi() {
    noClasses()
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.fovea..")
                .and(resideOutsideOfPackages("org.fovea", "org.fovea.training", "org.fovea.spark")))
        .check(
            new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("org.fovea.spark"));
  }
}
