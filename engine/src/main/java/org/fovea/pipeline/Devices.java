package org.fovea.pipeline;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.Backends;
import org.fovea.kernels.CudaOptions;
import org.fovea.kernels.DeviceMemoryException;
import org.fovea.kernels.Strips;
import org.fovea.kernels.cuda.CudaBackend;
import org.jspecify.annotations.Nullable;

/** The back end that the user's choice comes to, and the move to the CPU when a GPU fails. */
public final class Devices implements AutoCloseable {
  private static final Logger LOG = System.getLogger("org.fovea");

  private final Backend chosen;

  /** Takes over what a GPU fails at; under any choice but {@code auto} there is none. */
  private final @Nullable Backend spare;

  private final Set<String> warnings = ConcurrentHashMap.newKeySet();

  Devices(EngineOptions options, Strips strips) {
    try {
      chosen =
          switch (options.backend()) {
            case REFERENCE -> Backends.reference();
            case VECTOR -> Backends.vector(strips);
            case CUDA -> Backends.cuda(cudaOptions(options));
            case AUTO -> findGpus(options).orElseGet(() -> Backends.bestCpu(strips));
          };
    } catch (BackendException e) {
      throw new FoveaException(
          "the " + options.backend() + " back end cannot run: " + e.getMessage(), e);
    }
    spare =
        options.backend() == BackendChoice.AUTO && chosen instanceof CudaBackend
            ? Backends.bestCpu(strips)
            : null;
  }

  public static CudaOptions cudaOptions(EngineOptions options) {
    return new CudaOptions(
        options.devices(), options.deviceMemory(), options.cache().resolve("cuda"));
  }

  private static Optional<Backend> findGpus(EngineOptions options) {
    try {
      // Only the GPU build is expected to find one, so only it says why it does not.
      return Backends.hasCuda()
          ? Optional.of(Backends.checked(Backends.cuda(cudaOptions(options))))
          : Optional.empty();
    } catch (BackendException e) {
      LOG.log(Level.WARNING, "scoring on the CPU: " + e.getMessage());
      return Optional.empty();
    }
  }

  String name() {
    return chosen.name();
  }

  String device() {
    return chosen.device();
  }

  /** CUDA's numbers for the GPUs in use; empty if the work is on the CPU. */
  List<Integer> gpus() {
    return chosen instanceof CudaBackend cuda ? cuda.ordinals() : List.of();
  }

  /**
   * Runs work that is safe to repeat.
   *
   * @throws DeviceMemoryException if it does not fit on a GPU, and the CPU may not take it
   */
  <R> R run(Function<Backend, R> work) {
    try {
      return work.apply(chosen);
    } catch (BackendException e) {
      if (spare == null) {
        throw e instanceof DeviceMemoryException
            ? e
            : new FoveaException("the " + name() + " back end failed: " + e.getMessage(), e);
      }
      if (warnings.add(String.valueOf(e.getMessage()))) {
        LOG.log(Level.WARNING, "moving work to the CPU: " + e.getMessage());
      }
      return work.apply(spare);
    }
  }

  @Override
  public void close() {
    chosen.close();
    Optional.ofNullable(spare).ifPresent(Backend::close);
  }
}
