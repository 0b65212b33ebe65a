package org.covsteer.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** The layers of docs/architecture.md. It lives here because this module sees all of them. */
class LayeringTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.covsteer");

  private static final String[] CORE = {
    "org.covsteer", "org.covsteer.internal..", "org.covsteer.nonlinear", "org.covsteer.simulation"
  };

  @Test
  void eachLayerUsesOnlyThoseBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("cli")
        .definedBy("org.covsteer.cli..")
        .layer("io")
        .definedBy("org.covsteer.io..")
        .layer("models")
        .definedBy("org.covsteer.nonlinear", "org.covsteer.simulation")
        .layer("api")
        .definedBy("org.covsteer")
        .layer("engines")
        .definedBy("..internal.ipm", "..internal.newton")
        .layer("program")
        .definedBy("..internal.program", "..internal.cone")
        .layer("linalg")
        .definedBy("..internal.linalg")
        .whereLayer("cli")
        .mayOnlyAccessLayers("io", "models", "api")
        .whereLayer("io")
        .mayOnlyAccessLayers("models", "api")
        .whereLayer("models")
        .mayOnlyAccessLayers("api", "linalg")
        .whereLayer("api")
        .mayOnlyAccessLayers("engines", "program", "linalg")
        .whereLayer("engines")
        .mayOnlyAccessLayers("program", "linalg")
        .whereLayer("program")
        .mayOnlyAccessLayers("linalg")
        .whereLayer("linalg")
        .mayNotAccessAnyLayer()
        .check(PRODUCT);
  }

  @Test
  void theEnginesDoNotKnowEachOther() {
    slices()
        .matching("org.covsteer.internal.(ipm|newton)")
        .should()
        .notDependOnEachOther()
        .check(PRODUCT);
  }

  @Test
  void theLibraryNeitherReadsNorPrints() {
    noClasses()
        .that()
        .resideInAnyPackage(CORE)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.io", "java.nio.file..", "java.util.logging")
        .check(PRODUCT);
  }

  @Test
  void theLibraryHasNoStaticVariables() {
    fields()
        .that()
        .areStatic()
        .and()
        .areDeclaredInClassesThat()
        .resideInAnyPackage(CORE)
        .should()
        .beFinal()
        .check(PRODUCT);
  }
}
