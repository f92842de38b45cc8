package org.fovea.models.onnx;

import static java.util.Objects.requireNonNull;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.fovea.FoveaException;
import org.fovea.files.IoErrors;
import org.fovea.models.ModelException;
import org.jspecify.annotations.Nullable;

/**
 * Starts ONNX Runtime, once for the process, and loads networks into it.
 *
 * <p>Left to itself, it unpacks its native code into a temporary folder at every start: 25 MB, and
 * 600 MB more for a GPU. So it is pointed at copies that are kept in the cache.
 */
public final class OnnxLoader implements NetworkRuntime {
  private static final String NATIVE_PATH = "onnxruntime.native.path";

  /** What the process has started with; the libraries are null if it unpacks its own. */
  private record Started(
      OrtEnvironment environment, @Nullable NativeLibraries libraries, Optional<Path> other) {}

  private static @Nullable Started started;
  private static @Nullable String failure;

  private final Path cache;
  private final Optional<Path> other;
  private @Nullable String cudaObstacle;

  /** Nothing is loaded until it is needed, unless another build is named: that must start. */
  public OnnxLoader(Path cache, Optional<Path> other) {
    this.cache = cache;
    this.other = other;
    if (other.isPresent()) {
      obstacle()
          .ifPresent(
              cause -> {
                throw new FoveaException(cause);
              });
    }
  }

  @Override
  public Optional<String> obstacle() {
    try {
      start(cache, other);
      return Optional.empty();
    } catch (ModelException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  @Override
  public String version() {
    return "ONNX Runtime " + start(cache, other).environment.getVersion();
  }

  @Override
  public synchronized Optional<String> cudaObstacle() {
    if (cudaObstacle == null) {
      cudaObstacle = obstacle().orElseGet(this::missingForCuda);
    }
    return Optional.of(cudaObstacle).filter(cause -> !cause.isEmpty());
  }

  @Override
  public List<CudaLibrary> cudaLibraries() {
    Started runtime = start(cache, other);
    try {
      return runtime.other.isEmpty()
          ? CudaLibrary.bundled()
          : CudaLibrary.linkedBy(requireNonNull(runtime.libraries).file(NativeLibraries.CUDA));
    } catch (IOException e) {
      return List.of(
          new CudaLibrary("its CUDA provider", System.mapLibraryName(NativeLibraries.CUDA)));
    }
  }

  private String missingForCuda() {
    if (!OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA)) {
      return "this build's ONNX Runtime has no CUDA provider; use the build made with -Pcuda";
    }
    Optional<Path> build = start(cache, other).other;
    List<Path> beside = build.map(OnnxLoader::fromPip).orElse(List.of());
    List<String> missing =
        cudaLibraries().stream()
            .filter(library -> !library.loads(beside))
            .map(CudaLibrary::toString)
            .toList();
    return missing.isEmpty()
        ? ""
        : "onnx-cuda needs "
            + String.join(", ", missing)
            + " on the library path"
            + (build.isEmpty() ? "; for CUDA 13, see --onnx-runtime" : "");
  }

  /** Where pip puts NVIDIA's libraries, beside {@code onnxruntime/capi}. */
  private static List<Path> fromPip(Path build) {
    try (Stream<Path> packages = Files.list(build.resolve("../../nvidia"))) {
      return packages.sorted().map(own -> own.resolve("lib")).toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  @Override
  public Session load(PixelGraph graph, ExecutionProvider provider) {
    Started runtime = start(cache, other);
    if (provider instanceof ExecutionProvider.Cuda
        && runtime.libraries != null
        && runtime.other.isEmpty()) {
      try {
        runtime.libraries.unpack(NativeLibraries.CUDA);
      } catch (IOException e) {
        throw new ModelException(
            "cannot unpack onnx-cuda into " + runtime.libraries.folder() + ": " + IoErrors.cause(e),
            e);
      }
    }
    return new OnnxSession(runtime.environment, graph, provider);
  }

  private static synchronized Started start(Path cache, Optional<Path> other) {
    if (failure != null) {
      throw new ModelException(failure);
    }
    if (started == null) {
      try {
        NativeLibraries libraries =
            other.isPresent()
                ? NativeLibraries.linkedTo(other.get(), cache)
                : System.getProperty(NATIVE_PATH) == null
                    ? NativeLibraries.loadedFrom(cache).orElse(null)
                    : null;
        started = new Started(environment(libraries), libraries, other);
      } catch (IOException e) {
        throw new ModelException(
            "cannot use ONNX Runtime from " + other.orElseThrow() + ": " + IoErrors.cause(e), e);
      } catch (OrtException | LinkageError e) {
        failure =
            "ONNX Runtime does not start "
                + other.map(folder -> "from " + folder).orElse("on this system")
                + ": "
                + Objects.requireNonNullElse(e.getCause(), e);
        throw new ModelException(failure, e);
      }
    }
    return started;
  }

  /** The runtime reads the property once, so it need not stay set. */
  private static OrtEnvironment environment(@Nullable NativeLibraries libraries)
      throws OrtException {
    if (libraries != null) {
      System.setProperty(NATIVE_PATH, libraries.folder().toString());
    }
    try {
      OrtEnvironment environment =
          OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      environment.setTelemetry(false);
      return environment;
    } finally {
      if (libraries != null) {
        System.clearProperty(NATIVE_PATH);
      }
    }
  }
}
