package org.fovea.models.onnx;

import ai.onnxruntime.OrtEnvironment;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarEntry;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.FileUtils;
import org.fovea.files.AtomicFile;
import org.jspecify.annotations.Nullable;

/**
 * ONNX Runtime's native libraries, unpacked from its jar into a folder that is named for their
 * build. Processes may share it, and it is safe to delete between runs.
 *
 * @param resources where the jar has this system's libraries
 */
record NativeLibraries(String resources, Path folder) {
  static final String CUDA = "onnxruntime_providers_cuda";

  private static final String CORE = "onnxruntime";
  private static final String JNI = "onnxruntime4j_jni";
  private static final String SHARED = "onnxruntime_providers_shared";

  /** Those that this process has checked. Loading a damaged one would crash it. */
  private static final Set<Path> WHOLE = ConcurrentHashMap.newKeySet();

  /** Unpacks and loads the core. Empty if the cache cannot hold it, or may not run programs. */
  static Optional<NativeLibraries> loadedFrom(Path cache) {
    try {
      Optional<NativeLibraries> found = in(cache);
      if (found.isPresent()) {
        NativeLibraries libraries = found.get();
        for (String name : List.of(CORE, JNI, SHARED)) {
          libraries.unpack(name);
        }
        System.load(libraries.file(CORE).toString());
      }
      return found;
    } catch (IOException | UnsatisfiedLinkError e) {
      System.getLogger("org.fovea").log(Level.DEBUG, "ONNX Runtime is not being cached", e);
      return Optional.empty();
    }
  }

  /**
   * Loads another build's core, and gives a folder of links to that build and to the jar's binding.
   */
  static NativeLibraries linkedTo(Path other, Path cache) throws IOException {
    NativeLibraries own =
        in(cache).orElseThrow(() -> new IOException("Fovea has no binding for this system"));
    Path real = other.toRealPath();
    NativeLibraries mixed =
        new NativeLibraries(
            own.resources,
            Path.of(own.folder + "-" + DigestUtils.sha256Hex(real.toString()).substring(0, 12)));
    mixed.unpack(JNI);
    for (String name : List.of(CORE, SHARED, CUDA)) {
      // Python's package has the core's version in its name.
      try (DirectoryStream<Path> found =
          Files.newDirectoryStream(real, System.mapLibraryName(name) + "*")) {
        for (Path library : found) {
          Path draft =
              Files.createSymbolicLink(mixed.folder.resolve(UUID.randomUUID() + ".part"), library);
          Files.move(draft, mixed.file(name), StandardCopyOption.ATOMIC_MOVE);
        }
      }
    }
    if (!Files.exists(mixed.file(CORE))) {
      throw new IOException("it holds no " + System.mapLibraryName(CORE));
    }
    System.load(mixed.file(CORE).toString());
    return mixed;
  }

  /** Empty if the jar has nothing for this system. */
  static Optional<NativeLibraries> in(Path cache) throws IOException {
    String os = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    String machine = System.getProperty("os.arch").replaceAll("amd64|x86_64", "x64");
    String system = (os.contains("mac") ? "osx" : os.contains("win") ? "win" : os) + "-" + machine;
    String resources = "/ai/onnxruntime/native/" + system + "/";
    JarURLConnection core = connect(resources, CORE);
    if (core == null) {
      return Optional.empty();
    }
    JarEntry entry = core.getJarEntry();
    String build = system + "-" + entry.getSize() + "-" + Long.toHexString(entry.getCrc());
    return Optional.of(
        new NativeLibraries(
            resources, cache.toAbsolutePath().resolve("onnxruntime").resolve(build)));
  }

  /** Does nothing if the library is there whole, or if this build has none of the name. */
  synchronized void unpack(String name) throws IOException {
    JarURLConnection packed = connect(resources, name);
    Path file = file(name);
    if (packed == null
        || WHOLE.contains(file)
        || (Files.isRegularFile(file)
            && FileUtils.checksumCRC32(file.toFile()) == packed.getJarEntry().getCrc())) {
      WHOLE.add(file);
      return;
    }
    Files.createDirectories(folder);
    deleteAbandonedDrafts();
    try (InputStream in = packed.getInputStream()) {
      AtomicFile.write(file, in::transferTo);
    }
  }

  /** A process that is killed leaves its draft. A recent one may still be growing. */
  private void deleteAbandonedDrafts() throws IOException {
    long recent = System.currentTimeMillis() - Duration.ofMinutes(10).toMillis();
    try (DirectoryStream<Path> drafts = Files.newDirectoryStream(folder, "*.part")) {
      for (Path draft : drafts) {
        if (draft.toFile().lastModified() < recent) {
          Files.deleteIfExists(draft);
        }
      }
    }
  }

  Path file(String name) {
    return folder.resolve(System.mapLibraryName(name));
  }

  private static @Nullable JarURLConnection connect(String resources, String name)
      throws IOException {
    URL url = OrtEnvironment.class.getResource(resources + System.mapLibraryName(name));
    return url != null && url.openConnection() instanceof JarURLConnection jar ? jar : null;
  }
}
