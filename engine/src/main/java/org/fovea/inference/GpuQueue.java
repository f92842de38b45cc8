package org.fovea.inference;

import static java.util.Objects.requireNonNull;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.fovea.models.ModelException;
import org.fovea.models.onnx.Patch;
import org.fovea.models.onnx.PixelGraph;
import org.fovea.models.onnx.Session;
import org.jspecify.annotations.Nullable;

/**
 * Batches patches across pictures, and shares them out among GPUs.
 *
 * <p>Each entry in the list of GPUs has one thread, and so one run at a time. When it is free, it
 * takes the oldest patch and whatever else is waiting for the same network. It never waits for
 * more: a lone patch starts at once, and batches form just when the GPUs are the bottleneck.
 */
public final class GpuQueue implements AutoCloseable {
  private static final int TRIES_ON_EACH_GPU = 2;

  private record Request(
      LoadedNetwork network, Patch patch, CompletableFuture<float[][]> result, int[] tries) {}

  private record Batch(LoadedNetwork network, List<Request> requests, int size) {}

  private final class Lane {
    final int index;
    final int ordinal;
    final GpuSessions sessions;
    final Thread thread;
    private final Map<LoadedNetwork, Health> health = new HashMap<>();

    Lane(int index, Session.Loader loader, GpuSessions.Gpu gpu) {
      this.index = index;
      ordinal = gpu.ordinal();
      sessions = new GpuSessions(loader, gpu);
      thread = new Thread(() -> serve(this), "fovea-gpu-" + ordinal);
      thread.setDaemon(true);
    }

    Health health(LoadedNetwork network) {
      return health.computeIfAbsent(network, key -> new Health());
    }

    boolean takes(Request request) {
      return request.tries[index] < TRIES_ON_EACH_GPU
          && health(request.network).isReady(clock.getAsLong());
    }
  }

  private final LongSupplier clock;
  private final List<Lane> lanes = new ArrayList<>();
  private final List<Request> waiting = new ArrayList<>();
  private boolean started;
  private boolean closed;

  /** The clock gives nanoseconds. */
  public GpuQueue(Session.Loader loader, List<GpuSessions.Gpu> gpus, LongSupplier clock) {
    this.clock = clock;
    gpus.forEach(gpu -> lanes.add(new Lane(lanes.size(), loader, gpu)));
  }

  /** Queues patches. A result fails, with the cause, once no GPU is left to try its patch on. */
  public synchronized List<CompletableFuture<float[][]>> submit(
      LoadedNetwork network, List<Patch> patches) {
    if (closed) {
      throw new IllegalStateException("the engine is closed");
    }
    if (!started) {
      started = true;
      lanes.forEach(lane -> lane.thread.start());
    }
    List<Request> requests =
        patches.stream()
            .map(
                patch ->
                    new Request(network, patch, new CompletableFuture<>(), new int[lanes.size()]))
            .toList();
    waiting.addAll(requests);
    review();
    return requests.stream().map(Request::result).toList();
  }

  private void serve(Lane lane) {
    try (GpuSessions sessions = lane.sessions) {
      for (Batch batch = next(lane); batch != null; batch = next(lane)) {
        List<Patch> patches = batch.requests.stream().map(Request::patch).toList();
        try {
          succeeded(lane, batch, sessions.run(batch.network, patches, batch.size));
        } catch (RuntimeException e) {
          failed(lane, batch, e);
        } catch (Error e) {
          // Such as a full heap. The thread must live on, or its callers would wait for ever.
          failed(lane, batch, new ModelException("the network's thread failed: " + e, e));
        }
      }
    }
  }

  /** Sleeps until there is work for a GPU; null once the queue is closed. */
  private synchronized @Nullable Batch next(Lane lane) {
    while (!closed) {
      Request first = waiting.stream().filter(lane::takes).findFirst().orElse(null);
      if (first != null) {
        return batchWith(first, lane);
      }
      try {
        wait();
      } catch (InterruptedException e) {
        // The thread is the queue's own, and only closing may end it.
        System.getLogger("org.fovea").log(Level.DEBUG, "ignoring an interruption", e);
      }
    }
    return null;
  }

  private Batch batchWith(Request first, Lane lane) {
    PixelGraph graph = first.network.graph();
    List<Request> alike =
        graph.isUsual(first.patch)
            ? waiting.stream()
                .filter(other -> other.network.equals(first.network) && graph.isUsual(other.patch))
                .filter(lane::takes)
                .toList()
            : List.of(first);
    int size = lane.sessions.batchSize(first.network, alike.size());
    List<Request> taken = alike.subList(0, Math.min(size, alike.size()));
    waiting.removeAll(taken);
    return new Batch(first.network, taken, size);
  }

  private synchronized void succeeded(Lane lane, Batch batch, List<float[][]> outputs) {
    lane.health(batch.network).succeeded();
    for (int i = 0; i < batch.requests.size(); i++) {
      batch.requests.get(i).result.complete(outputs.get(i));
    }
  }

  private synchronized void failed(Lane lane, Batch batch, RuntimeException error) {
    // A batch that is too large is nobody's fault: its size is not used again.
    if (batch.size == 1 || !GpuSessions.lacksMemory(error)) {
      Health health = lane.health(batch.network);
      // The caller reports what no GPU can do. That one of several fails would go unseen.
      boolean news = lanes.size() > 1 && health.lastError() == null;
      System.getLogger("org.fovea")
          .log(
              news ? Level.WARNING : Level.DEBUG,
              "GPU " + lane.ordinal + ": " + error.getMessage());
      health.failed(error, clock.getAsLong());
      batch.requests.forEach(request -> request.tries[lane.index]++);
    }
    waiting.addAll(0, batch.requests);
    review();
  }

  /** Gives up what no GPU would take, and wakes them for the rest. */
  private void review() {
    waiting.removeIf(
        request ->
            (closed || lanes.stream().noneMatch(lane -> lane.takes(request)))
                && request.result.completeExceptionally(cause(request)));
    notifyAll();
  }

  private RuntimeException cause(Request request) {
    return closed
        ? new IllegalStateException("the engine is closed")
        : requireNonNull(lanes.get(0).health(request.network).lastError());
  }

  /** Waits for the runs under way, and frees the GPUs. */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
      review();
    }
    boolean interrupted = false;
    for (Lane lane : lanes) {
      while (lane.thread.isAlive()) {
        try {
          lane.thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
