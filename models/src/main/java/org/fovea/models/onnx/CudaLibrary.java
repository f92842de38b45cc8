package org.fovea.models.onnx;

import java.io.File;
import java.io.IOException;
import java.net.URL;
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
  /** In an order in which each needs only those before it. */
  private static final List<CudaLibrary> KNOWN =
      List.of(
          new CudaLibrary("the CUDA runtime", "libcudart.so"),
          new CudaLibrary("nvJitLink", "libnvJitLink.so"),
          new CudaLibrary("NVRTC", "libnvrtc.so"),
          new CudaLibrary("cuBLASLt", "libcublasLt.so"),
          new CudaLibrary("cuBLAS", "libcublas.so"),
          new CudaLibrary("cuRAND", "libcurand.so"),
          new CudaLibrary("cuFFT", "libcufft.so"));

  /** Those of the build that comes with Fovea, for this system. */
  static List<CudaLibrary> bundled() {
    boolean windows = System.getProperty("os.name").startsWith("Windows");
    return List.of(
        of(windows, "the CUDA runtime", "cudart", 12),
        of(windows, "cuBLASLt", "cublasLt", 12),
        of(windows, "cuBLAS", "cublas", 12),
        of(windows, "cuRAND", "curand", 10),
        of(windows, "cuDNN", "cudnn", 9));
  }

  /** Those that another build's CUDA provider links, and cuDNN, which it opens only later. */
  static List<CudaLibrary> linkedBy(Path provider) throws IOException {
    List<String> needed = SharedObject.needed(provider);
    return Stream.concat(
            KNOWN.stream()
                .flatMap(
                    known ->
                        needed.stream()
                            .filter(name -> name.startsWith(known.file))
                            .map(name -> new CudaLibrary(known.product, name))),
            Stream.of(of(false, "cuDNN", "cudnn", 9)))
        .toList();
  }

  private static CudaLibrary of(boolean windows, String product, String name, int major) {
    return new CudaLibrary(
        product, windows ? name + "64_" + major + ".dll" : "lib" + name + ".so." + major);
  }

  /**
   * Loads it for good: from one of these folders, from the library path, or from the GPU build,
   * which holds some.
   */
  boolean loads(List<Path> folders) {
    Loader.load(Loader.class);
    return folders.stream().anyMatch(folder -> opens(folder.resolve(file).toString()))
        || opens(file)
        || bundledCopy().filter(CudaLibrary::opens).isPresent();
  }

  private Optional<String> bundledCopy() {
    URL packed =
        CudaLibrary.class.getResource("/org/bytedeco/cuda/" + Loader.getPlatform() + "/" + file);
    try {
      return Optional.ofNullable(packed == null ? null : Loader.cacheResource(packed))
          .map(File::getPath);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static boolean opens(String name) {
    try {
      Loader.loadGlobal(name);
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
