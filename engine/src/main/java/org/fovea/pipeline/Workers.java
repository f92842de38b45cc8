package org.fovea.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.fovea.kernels.Strips;
import org.jspecify.annotations.Nullable;

/**
 * The engine's threads. They go across inputs; when some are idle, as with one large picture, they
 * help with the strips of a kernel, or lend their cores to ONNX Runtime.
 */
public final class Workers implements Strips, AutoCloseable {
  private final int threads;
  private final ExecutorService pool;

  /** Tasks queued or running, callers working on their own threads, and cores lent out. */
  private final AtomicInteger busy = new AtomicInteger();

  Workers(int threads) {
    this.threads = threads;
    AtomicInteger made = new AtomicInteger();
    pool =
        Executors.newFixedThreadPool(
            threads,
            task -> {
              Thread thread = new Thread(task, "fovea-worker-" + made.incrementAndGet());
              thread.setDaemon(true);
              return thread;
            });
  }

  public int threads() {
    return threads;
  }

  /** Runs a task on the calling thread, which counts as one of the workers meanwhile. */
  public <T> T runHere(Supplier<T> task) {
    busy.incrementAndGet();
    try {
      return task.get();
    } finally {
      busy.decrementAndGet();
    }
  }

  /** Applies a function to every input, side by side, and hands on the results in order. */
  public <I, T> void map(Iterable<I> inputs, Function<I, T> function, Consumer<T> consumer) {
    // A deep queue keeps the other threads fed while one of them is on a slow input.
    try (OrderedQueue<T> queue = new OrderedQueue<>(this, 16 * threads, consumer)) {
      for (I input : inputs) {
        queue.submit(() -> function.apply(input));
      }
    }
  }

  public <I, T> List<T> map(Iterable<I> inputs, Function<I, T> function) {
    List<T> results = new ArrayList<>();
    map(inputs, function, results::add);
    return results;
  }

  void execute(Runnable task) {
    busy.incrementAndGet();
    executeReserved(task);
  }

  private void executeReserved(Runnable task) {
    pool.execute(
        () -> {
          try {
            task.run();
          } finally {
            release(1);
          }
        });
  }

  /** Takes as many idle cores as there are, up to {@code most}, or none if under {@code least}. */
  int reserve(int least, int most) {
    while (true) {
      int now = busy.get();
      int taken = Math.min(most, threads - now);
      if (taken < least) {
        return 0;
      }
      if (busy.compareAndSet(now, now + taken)) {
        return taken;
      }
    }
  }

  void release(int cores) {
    busy.addAndGet(-cores);
  }

  @Override
  public void forEach(int count, IntConsumer strip) {
    int helpers = reserve(1, count - 1);
    if (helpers == 0) {
      Strips.SERIAL.forEach(count, strip);
      return;
    }
    AtomicInteger next = new AtomicInteger();
    Semaphore done = new Semaphore(0);
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Runnable share =
        () -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            try {
              strip.accept(i);
            } catch (RuntimeException | Error e) {
              failure.compareAndSet(null, e);
            } finally {
              done.release();
            }
          }
        };
    for (int i = 0; i < helpers; i++) {
      executeReserved(share);
    }
    share.run();
    // This waits for strips, not helpers: one that is still queued will find nothing left to do.
    done.acquireUninterruptibly(count);
    rethrow(failure.get());
  }

  static void rethrow(@Nullable Throwable failure) {
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    if (failure instanceof Error error) {
      throw error;
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
