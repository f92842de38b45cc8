package org.fovea;

import java.nio.file.Path;
import java.util.Optional;

/** Finds the user's cache folder, as each system has it. */
final class CacheFolder {
  private CacheFolder() {}

  static Path usual() {
    return variable("FOVEA_CACHE").orElseGet(() -> system().resolve("fovea"));
  }

  private static Path system() {
    Path home = variable("HOME").orElseGet(() -> Path.of(System.getProperty("user.home")));
    boolean mac = System.getProperty("os.name").startsWith("Mac");
    return variable("XDG_CACHE_HOME")
        .or(() -> variable("LOCALAPPDATA"))
        .orElseGet(() -> home.resolve(mac ? "Library/Caches" : ".cache"));
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty()).map(Path::of);
  }
}
