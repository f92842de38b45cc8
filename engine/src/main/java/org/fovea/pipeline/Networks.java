package org.fovea.pipeline;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Picture;
import org.fovea.models.ModelException;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.backbone.Backbone;
import org.fovea.models.backbone.BackboneSession;
import org.fovea.models.backbone.Provider;
import org.fovea.models.backbone.ResNet50;
import org.jspecify.annotations.Nullable;

/** The engine's backbone, loaded into ONNX Runtime as metrics ask for layers of it. */
public final class Networks implements AutoCloseable {
  private static final Logger LOG = System.getLogger("org.fovea");

  /** What one run at viewing size may hold outside the heap. */
  private static final long BYTES_PER_RUN = 1L << 30;

  private static final int RUNS_PER_GPU = 2;

  /** Some layers of the backbone, with or without their mean squares. */
  public record Cut(List<String> layers, boolean squares) {}

  private record Key(Cut cut, Provider provider) {}

  private final EngineOptions options;
  private final Workers workers;
  private final Map<Key, BackboneSession> sessions = new ConcurrentHashMap<>();
  private final AtomicInteger turn = new AtomicInteger();
  private final Semaphore cpuRuns =
      new Semaphore(
          (int) Math.max(1, Math.min(4096, Runtime.getRuntime().maxMemory() / BYTES_PER_RUN)));
  private final Semaphore gpuRuns;
  private volatile List<Integer> gpus;
  private @Nullable Backbone backbone;
  private String identity = "";

  /** The network runs on the GPUs that the kernels use, if any. */
  Networks(EngineOptions options, Workers workers, List<Integer> gpus) {
    this.options = options;
    this.workers = workers;
    this.gpus = gpus;
    gpuRuns = new Semaphore(RUNS_PER_GPU * gpus.size());
  }

  public static Backbone backboneOf(EngineOptions options) {
    return options
        .backbone()
        .map(Backbone::describedBy)
        .orElseGet(() -> ResNet50.in(options.cache()));
  }

  public synchronized Backbone backbone() {
    if (backbone == null) {
      Backbone found = backboneOf(options);
      identity = found.identity();
      if (!gpus.isEmpty() && !Provider.hasCuda()) {
        leaveGpus(
            new FoveaException(
                "this build's ONNX Runtime has no CUDA provider; use the build made with -Pcuda"));
      }
      backbone = found;
    }
    return backbone;
  }

  public synchronized String identity() {
    backbone();
    return identity;
  }

  private void leaveGpus(RuntimeException cause) {
    if (options.backend() == BackendChoice.CUDA) {
      throw new FoveaException("the cuda back end cannot run: " + cause.getMessage(), cause);
    }
    gpus = List.of();
    LOG.log(Level.WARNING, "ONNX Runtime runs on the CPU: " + cause.getMessage());
  }

  /** How many patches to run at once. */
  public int batch() {
    return gpus.isEmpty() ? 4 : 32;
  }

  /** The channels of each layer, by a real run: cuDNN fails only at its first convolution. */
  public int[] channels(Cut cut) {
    int side = backbone().patch();
    BackboneSession.Pixels blank = new BackboneSession.Pixels(new int[side * side], side, side);
    List<Matrix> outputs =
        workers.runHere(
            () ->
                run(
                    cut,
                    false,
                    session ->
                        session.run(
                            blank,
                            List.of(new BackboneSession.Corner(0, 0)),
                            side,
                            side,
                            nanos -> {})));
    return IntStream.range(0, cut.layers.size())
        .map(i -> outputs.get(cut.squares ? 2 * i : i).columns())
        .toArray();
  }

  /** Runs windows of a picture; see {@link BackboneSession#run}. */
  public List<Matrix> run(
      Cut cut,
      Stages stages,
      Picture picture,
      List<BackboneSession.Corner> corners,
      int width,
      int height) {
    BackboneSession.Pixels pixels =
        new BackboneSession.Pixels(picture.pixels(), picture.width(), picture.height());
    return run(
        cut,
        true,
        session -> {
          stages.producedBy(session.provider().name());
          return session.run(
              pixels,
              corners,
              width,
              height,
              nanos -> stages.clock().chargeInner(StageClock.Stage.NETWORK, nanos));
        });
  }

  private <R> R run(Cut cut, boolean mayBorrow, Function<BackboneSession, R> work) {
    List<Integer> devices = gpus;
    if (!devices.isEmpty()) {
      try {
        int device = devices.get(Math.floorMod(turn.getAndIncrement(), devices.size()));
        return run(new Key(cut, new Provider.Cuda(device)), gpuRuns, work);
      } catch (ModelException e) {
        leaveGpus(e);
      }
    }
    // A session's threads are fixed. So a picture that has the machine to itself borrows every
    // other core for a wide session, and otherwise each worker runs the network on its own thread.
    int others = workers.threads() - 1;
    int borrowed = mayBorrow ? workers.reserve(others, others) : 0;
    try {
      return run(new Key(cut, new Provider.Cpu(1 + borrowed)), cpuRuns, work);
    } finally {
      workers.release(borrowed);
    }
  }

  private <R> R run(Key key, Semaphore runs, Function<BackboneSession, R> work) {
    Backbone network = backbone();
    BackboneSession session =
        sessions.computeIfAbsent(
            key,
            unused -> new BackboneSession(network, key.cut.layers, key.cut.squares, key.provider));
    runs.acquireUninterruptibly();
    try {
      return work.apply(session);
    } finally {
      runs.release();
    }
  }

  @Override
  public void close() {
    sessions.values().forEach(BackboneSession::close);
    sessions.clear();
  }
}
