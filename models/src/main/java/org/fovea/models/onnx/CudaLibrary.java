package org.fovea.models.onnx;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;

/**
 * One of NVIDIA's libraries that ONNX Runtime needs on a GPU. The runtime names only the first that
 * is missing, and misses cuDNN only at its first convolution.
 */
public record CudaLibrary(String product, String file) {
  /** The libraries for this system. */
  public static List<CudaLibrary> needed() {
    boolean windows = System.getProperty("os.name").startsWith("Windows");
    return List.of(
        of(windows, "the CUDA runtime", "cudart", 12),
        of(windows, "cuBLAS", "cublas", 12),
        of(windows, "cuBLASLt", "cublasLt", 12),
        of(windows, "cuRAND", "curand", 10),
        of(windows, "cuDNN", "cudnn", 9));
  }

  private static CudaLibrary of(boolean windows, String product, String name, int major) {
    return new CudaLibrary(
        product, windows ? name + "64_" + major + ".dll" : "lib" + name + ".so." + major);
  }

  /** Whether the system's loader finds it. It stays loaded. */
  public boolean loads() {
    try {
      Loader.load(Loader.class);
      Loader.loadGlobal(file);
      return true;
    } catch (UnsatisfiedLinkError e) {
      return false;
    }
  }

  /** The file that was loaded, whose name holds its full version; only Linux tells. */
  public Optional<String> loadedFile() {
    try (Stream<String> maps =
        Files.lines(Path.of("/proc/self/maps"), StandardCharsets.ISO_8859_1)) {
      return maps.filter(line -> line.contains("/" + file))
          .map(line -> line.substring(line.indexOf('/')))
          .findFirst();
    } catch (IOException notLinux) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return product + " (" + file + ")";
  }
}
