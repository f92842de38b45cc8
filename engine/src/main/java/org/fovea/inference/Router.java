package org.fovea.inference;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.fovea.FoveaException;
import org.fovea.kernels.Pending;
import org.fovea.models.onnx.ExecutionProvider;
import org.fovea.models.onnx.NetworkRuntime;
import org.fovea.models.onnx.Patch;

/** Sends patches to the GPUs if it can, and to the CPU if it may. Thread-safe. */
public final class Router implements AutoCloseable {
  private static final int CPU_BATCH = 4;

  /** Every size of batch of both networks of {@code dense} fits in this. */
  private static final long LANE_BYTES = 14L << 30;

  /**
   * Outputs for each patch.
   *
   * @param provider the CPU's name if it ran any of them, and otherwise the GPUs'
   */
  public record Outcome(List<float[][]> outputs, String provider) {}

  private final NetworkRuntime runtime;
  private final List<GpuSessions.Gpu> gpus;
  private final boolean gpusOnly;
  private final CpuRuns cpu;
  private final GpuQueue queue;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  /** With {@code gpusOnly}, a backbone that no GPU can run is an error. */
  public Router(NetworkRuntime runtime, List<GpuSessions.Gpu> gpus, boolean gpusOnly, CpuRuns cpu) {
    this.runtime = runtime;
    this.gpus = gpus.stream().flatMap(Router::lanes).toList();
    this.gpusOnly = gpusOnly;
    this.cpu = cpu;
    queue = new GpuQueue(runtime, this.gpus, System::nanoTime);
  }

  /**
   * A GPU with room for two sets of sessions has them, so that one's copies overlap the other's
   * work.
   */
  private static Stream<GpuSessions.Gpu> lanes(GpuSessions.Gpu gpu) {
    GpuSessions.Gpu half = new GpuSessions.Gpu(gpu.ordinal(), gpu.budget() / 2);
    return half.budget() >= LANE_BYTES ? Stream.of(half, half) : Stream.of(gpu);
  }

  /**
   * Whether a network goes to the GPUs first. If there are some and it cannot, that is reported.
   */
  public boolean usesGpus(LoadedNetwork network) {
    if (gpus.isEmpty()) {
      return false;
    }
    Optional<String> obstacle = runtime.cudaObstacle();
    obstacle.ifPresent(cause -> leaveGpus(network, new FoveaException(cause)));
    return obstacle.isEmpty();
  }

  /** How many of one picture's patches to submit together. */
  public int batchSize(LoadedNetwork network) {
    return usesGpus(network) ? GpuSessions.SIZES.get(0) * gpus.size() : CPU_BATCH;
  }

  /** Queues patches of one size for the GPUs, or runs them now on the CPU. */
  public Pending<Outcome> submit(LoadedNetwork network, List<Patch> patches) {
    if (!usesGpus(network)) {
      return Pending.of(new Outcome(cpu.run(network, patches), ExecutionProvider.Cpu.NAME));
    }
    List<CompletableFuture<float[][]>> queued = queue.submit(network, patches);
    // Two metrics may want one result, and the CPU must not step in twice.
    List<Outcome> collected = new ArrayList<>();
    return () -> {
      if (collected.isEmpty()) {
        collected.add(collect(network, patches, queued));
      }
      return collected.get(0);
    };
  }

  private Outcome collect(
      LoadedNetwork network, List<Patch> patches, List<CompletableFuture<float[][]>> queued) {
    // One sleep for them all, however they end.
    CompletableFuture.allOf(queued.toArray(CompletableFuture<?>[]::new))
        .exceptionally(e -> null)
        .join();
    List<float[][]> outputs = new ArrayList<>();
    String provider = ExecutionProvider.Cuda.NAME;
    for (int i = 0; i < patches.size(); i++) {
      try {
        outputs.add(queued.get(i).join());
      } catch (CompletionException e) {
        leaveGpus(network, Optional.ofNullable(e.getCause()).orElse(e));
        outputs.addAll(cpu.run(network, List.of(patches.get(i))));
        provider = ExecutionProvider.Cpu.NAME;
      }
    }
    return new Outcome(outputs, provider);
  }

  private void leaveGpus(LoadedNetwork network, Throwable cause) {
    if (gpusOnly && network.role() == LoadedNetwork.Role.BACKBONE) {
      throw new FoveaException("the cuda back end cannot run: " + cause.getMessage(), cause);
    }
    if (warned.add(network.graph().name())) {
      System.getLogger("org.fovea")
          .log(
              Level.WARNING,
              "ONNX Runtime runs on the CPU for "
                  + network.graph().name()
                  + ": "
                  + cause.getMessage());
    }
  }

  @Override
  public void close() {
    queue.close();
  }
}
