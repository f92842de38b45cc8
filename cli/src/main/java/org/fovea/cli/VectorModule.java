package org.fovea.cli;

/**
 * Adds the Vector API to the running JVM. The flag {@code --add-modules} does the same, but prints
 * a warning on every run that cannot be turned off, and starts more slowly. The jar's manifest
 * exports the package that this needs.
 */
final class VectorModule {
  private VectorModule() {}

  /** Returns false if the JVM will not have it; the engine then warns, and names the flag. */
  static boolean load() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
      return true;
    } catch (ReflectiveOperationException | RuntimeException e) {
      return false;
    }
  }
}
