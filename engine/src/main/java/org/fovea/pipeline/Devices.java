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
import org.fovea.inference.GpuSessions;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.CudaOptions;
import org.fovea.kernels.DeviceMemoryException;
import org.fovea.kernels.Offload;
import org.fovea.kernels.Strips;
import org.fovea.kernels.cuda.CudaBackend;
import org.fovea.kernels.selection.Backends;
import org.jspecify.annotations.Nullable;

/** The back end that the user's choice comes to, and where work goes when a GPU fails. */
public final class Devices implements AutoCloseable {
  private static final Logger LOG = System.getLogger("org.fovea");

  private final Backend chosen;

  /** Takes over what a GPU fails at; under any choice but {@code auto} there is none. */
  private final @Nullable Backend spare;

  private final Strips strips;
  private @Nullable Backend cpu;
  private final Set<Offload> prepared = ConcurrentHashMap.newKeySet();

  private final List<GpuSessions.Gpu> gpus;
  private final Set<String> warnings = ConcurrentHashMap.newKeySet();

  Devices(EngineOptions options, Strips strips) {
    this(options, choose(options, strips), strips);
  }

  /** Takes over a back end that is open. */
  Devices(EngineOptions options, Backend chosen, Strips strips) {
    this.chosen = chosen;
    this.strips = strips;
    gpus = chosen instanceof CudaBackend cuda ? forNetworks(cuda, options) : List.of();
    spare = options.backend() == BackendChoice.AUTO && !gpus.isEmpty() ? cpu() : null;
  }

  private static Backend choose(EngineOptions options, Strips strips) {
    try {
      return switch (options.backend()) {
        case REFERENCE -> Backends.reference();
        case VECTOR -> Backends.vector(strips);
        case CUDA -> Backends.checkedCuda(cudaOptions(options));
        case AUTO -> findGpus(options).orElseGet(() -> Backends.bestCpu(strips));
      };
    } catch (BackendException e) {
      throw new FoveaException(
          "the " + options.backend() + " back end cannot run: " + e.getMessage(), e);
    }
  }

  public static CudaOptions cudaOptions(EngineOptions options) {
    return new CudaOptions(
        options.devices(), options.deviceMemory(), options.cache().resolve("cuda"));
  }

  /**
   * Each GPU with its networks' budget. By default that is three quarters of what the kernels'
   * budget leaves, since cuDNN and cuBLAS hold memory that no limit covers.
   */
  public static List<GpuSessions.Gpu> forNetworks(CudaBackend cuda, EngineOptions options) {
    return cuda.cards().stream()
        .map(
            card ->
                new GpuSessions.Gpu(
                    card.ordinal(),
                    options.networkMemory() > 0
                        ? options.networkMemory()
                        : card.spareBytes() / 4 * 3))
        .toList();
  }

  private static Optional<Backend> findGpus(EngineOptions options) {
    try {
      // Only the GPU build is expected to find one, so only it says why it does not.
      return Backends.hasCuda()
          ? Optional.of(Backends.checkedCuda(cudaOptions(options)))
          : Optional.empty();
    } catch (BackendException e) {
      LOG.log(Level.WARNING, "scoring on the CPU: " + e.getMessage());
      return Optional.empty();
    }
  }

  /** For what a GPU has no kernels for. */
  synchronized Backend cpu() {
    if (cpu == null) {
      cpu = Backends.bestCpu(strips);
    }
    return cpu;
  }

  /** Checks these steps on each GPU, once. One that fails stays with the host, with a warning. */
  void prepare(Set<Offload> steps) {
    if (gpus.isEmpty() || steps.isEmpty() || prepared.containsAll(steps)) {
      return;
    }
    synchronized (prepared) {
      for (Offload step : Offload.values()) {
        if ((step == Offload.PLANES || steps.contains(step)) && !prepared.contains(step)) {
          chosen
              .units()
              .forEach(
                  unit ->
                      OffloadCheck.admit(unit, step)
                          .ifPresent(
                              cause ->
                                  warnOnce(
                                      unit.device()
                                          + " leaves "
                                          + OffloadCheck.nameOf(step)
                                          + " to the CPU: "
                                          + cause)));
          prepared.add(step);
        }
      }
    }
  }

  String name() {
    return chosen.name();
  }

  String device() {
    return chosen.device();
  }

  /** The GPUs in use; empty if the work is on the CPU. */
  List<GpuSessions.Gpu> gpus() {
    return gpus;
  }

  /**
   * Runs work that is safe to repeat.
   *
   * @throws DeviceMemoryException if it does not fit on a GPU, and the CPU may not take it
   */
  <R> R run(Function<Backend, R> work) {
    try {
      return runOnChosen(work);
    } catch (BackendException e) {
      if (spare == null) {
        throw e instanceof DeviceMemoryException
            ? e
            : new FoveaException("the " + name() + " back end failed: " + e.getMessage(), e);
      }
      warnOnce("moving work to the CPU: " + e.getMessage());
      return work.apply(spare);
    }
  }

  /** A GPU that fails is retired, so each further try is on another. */
  private <R> R runOnChosen(Function<Backend, R> work) {
    for (int others = gpus.size() - 1; ; others--) {
      try {
        return work.apply(chosen);
      } catch (BackendException e) {
        if (others <= 0
            || e instanceof DeviceMemoryException
            || !((CudaBackend) chosen).isAlive()) {
          throw e;
        }
        warnOnce("moving work to the other GPUs: " + e.getMessage());
      }
    }
  }

  private void warnOnce(String message) {
    if (warnings.add(message)) {
      LOG.log(Level.WARNING, message);
    }
  }

  @Override
  public synchronized void close() {
    chosen.close();
    Optional.ofNullable(cpu).ifPresent(Backend::close);
  }
}
