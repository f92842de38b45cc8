package org.fovea.kernels.selection;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.CudaOptions;
import org.fovea.kernels.Strips;
import org.fovea.kernels.cpu.CpuBackend;
import org.fovea.kernels.cpu.LoopProvider;
import org.fovea.kernels.cpu.Loops;
import org.fovea.kernels.cuda.CudaBackend;
import org.fovea.kernels.reference.ReferenceBackend;

/** Finds the back ends that can run here. Each that cannot says why, and what would cure it. */
public final class Backends {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";
  private static final AtomicBoolean WARNED = new AtomicBoolean();
  private static final AtomicBoolean VECTORS_PASSED = new AtomicBoolean();

  private Backends() {}

  public static Backend reference() {
    return new ReferenceBackend();
  }

  /**
   * The SIMD back end.
   *
   * @throws BackendException if the JVM was started without the Vector API
   */
  public static Backend vector(Strips strips) {
    LoopProvider provider = vectorProvider();
    Loops loops = provider.loops();
    return new CpuBackend(
        () -> "vector", "CPU, " + provider.bits() + "-bit vectors", pixels -> loops, strips);
  }

  /** The same, once it has passed its self-check. */
  public static Backend checkedVector(Strips strips) {
    if (!VECTORS_PASSED.get()) {
      try (Backend serial = vector(Strips.SERIAL)) {
        SelfCheck.require(serial);
      }
      VECTORS_PASSED.set(true);
    }
    return vector(strips);
  }

  /**
   * The GPUs that start and pass their self-check.
   *
   * @throws BackendException if this build lacks CUDA, or the driver, NVRTC or a sound GPU is
   *     missing
   */
  public static CudaBackend checkedCuda(CudaOptions options) {
    return cuda(options, SelfCheck::require);
  }

  /** The GPUs that start, for callers that compare them with the reference themselves. */
  public static CudaBackend cuda(CudaOptions options) {
    return cuda(options, gpu -> {});
  }

  private static CudaBackend cuda(CudaOptions options, Consumer<Backend> check) {
    if (!hasCuda()) {
      throw new BackendException(
          "this build lacks the CUDA libraries; use the GPU build, made with -Pcuda");
    }
    try {
      return new CudaBackend(options, check);
    } catch (LinkageError e) {
      String causes =
          Stream.iterate((Throwable) e, Objects::nonNull, Throwable::getCause)
              .map(String::valueOf)
              .collect(Collectors.joining("; "));
      throw new BackendException(
          causes.contains("GLIBC_")
              ? "the CUDA bindings need glibc 2.34 or later"
              : Stream.of("libcuda.so", "nvcuda", "global.cudart").anyMatch(causes::contains)
                  ? "the NVIDIA driver (libcuda.so.1) is not installed, or not visible in this container"
                  : "a CUDA library does not load: " + causes,
          e);
    }
  }

  /** Whether this is the GPU build: it has CUDA's bindings and their native code. */
  public static boolean hasCuda() {
    String machine = System.getProperty("os.arch").equals("aarch64") ? "arm64" : "x86_64";
    return Stream.of(
            "linux-" + machine + "/libjnicudart.so", "windows-" + machine + "/jnicudart.dll")
        .anyMatch(library -> Backends.class.getResource("/org/bytedeco/cuda/" + library) != null);
  }

  /** The vector back end if it runs and passes its self-check, or else the scalar one. */
  public static Backend bestCpu(Strips strips) {
    if (lacksFma(Path.of("/proc/cpuinfo"))) {
      System.getLogger("org.fovea")
          .log(
              Level.WARNING,
              "using the slow reference code: this processor has no fused multiply-add");
      return reference();
    }
    try {
      requireVectorApi();
      LateVectors loops =
          new LateVectors(
              () -> {
                checkedVector(Strips.SERIAL).close();
                return vectorProvider().loops();
              },
              Backends::warnScalar);
      return new CpuBackend(loops::name, "CPU", loops, strips);
    } catch (BackendException e) {
      warnScalar(e);
      return CpuBackend.scalar(strips);
    }
  }

  /** Some virtual machines hide the instruction, and Java then does each one in BigDecimal. */
  static boolean lacksFma(Path cpuinfo) {
    try (Stream<String> lines = Files.lines(cpuinfo)) {
      return lines
          .filter(line -> line.startsWith("flags") && line.contains(" sse2"))
          .limit(1)
          .anyMatch(line -> !line.contains(" fma"));
    } catch (IOException | UncheckedIOException notLinux) {
      return false;
    }
  }

  private static LoopProvider vectorProvider() {
    requireVectorApi();
    try {
      LoopProvider provider =
          Class.forName("org.fovea.kernels.vector.VectorProvider")
              .asSubclass(LoopProvider.class)
              .getConstructor()
              .newInstance();
      if (provider.bits() < 128) {
        throw new BackendException("this JVM has only " + provider.bits() + "-bit vectors");
      }
      return provider;
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new BackendException("the vector back end does not load on this JVM: " + e, e);
    }
  }

  private static void requireVectorApi() {
    try {
      Class.forName(VECTOR_MODULE + ".Vector", false, Backends.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new BackendException(
          "the Vector API is off; start Java with --add-modules " + VECTOR_MODULE, e);
    }
  }

  private static void warnScalar(BackendException cause) {
    if (!WARNED.getAndSet(true)) {
      System.getLogger("org.fovea")
          .log(Level.WARNING, "using slower scalar code: " + cause.getMessage());
    }
  }
}
