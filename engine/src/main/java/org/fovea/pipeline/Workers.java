package org.fovea.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.fovea.Source;
import org.fovea.kernels.Strips;
import org.fovea.memory.WorkerPool;
import org.fovea.stages.Cores;
import org.jspecify.annotations.Nullable;

/**
 * The engine's threads. They go across inputs; when some are idle, as with one large picture, they
 * help with the strips of a kernel, or lend their cores to ONNX Runtime.
 */
public final class Workers implements Strips, Cores, AutoCloseable {
  /** A picture spends most of its time on the GPU, and 16 cores can then fill a batch of 64. */
  private static final int WORKERS_PER_CORE_WITH_A_GPU = 4;

  private final int threads;
  private final WorkerPool pool;

  /** Tasks queued or running, callers working on their own threads, and cores lent out. */
  private final AtomicInteger busy = new AtomicInteger();

  private volatile boolean refusing;

  /** A thread that serves one batch. */
  private final class Own extends Thread {
    Own(Runnable task, String name) {
      super(task, name);
      setDaemon(true);
    }

    Workers owner() {
      return Workers.this;
    }
  }

  Workers(int threads) {
    this.threads = threads;
    pool = new WorkerPool("fovea-worker", threads, threads);
  }

  /**
   * A worker that waits for a GPU sleeps, so each core gets a second one to decode meanwhile. A
   * limit of fewer threads than cores is kept as it is, since more would break it.
   */
  void coverWaits(int cores) {
    if (threads >= cores && threads < WORKERS_PER_CORE_WITH_A_GPU * cores) {
      pool.widen(WORKERS_PER_CORE_WITH_A_GPU * cores - threads);
    }
  }

  /** Makes a thread that is not one of the workers, and so may block. */
  Thread aside(Runnable task, String name) {
    return new Own(task, name);
  }

  public boolean ownsCurrentThread() {
    return pool.ownsCurrentThread()
        || (Thread.currentThread() instanceof Own own && equals(own.owner()));
  }

  /** Makes every further input throw {@link #closed}. Those that were begun are finished. */
  public void refuseWork() {
    refusing = true;
  }

  /** What a call on a closed engine throws. */
  public static IllegalStateException closed() {
    return new IllegalStateException("the engine is closed");
  }

  void requireOpen() {
    if (refusing) {
      throw closed();
    }
  }

  @Override
  public int threads() {
    return threads;
  }

  @Override
  public <T> T runHere(Supplier<T> task) {
    requireOpen();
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
        if (input instanceof Source.Streamed) {
          queue.submitBlocking(() -> function.apply(input));
        } else {
          long bytes = input instanceof Source.Bytes held ? held.content().length : 0;
          queue.submit(() -> function.apply(input), bytes);
        }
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

  @Override
  public int reserve(int least, int most) {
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

  @Override
  public void release(int cores) {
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

  /**
   * Throws it as it is, even if it is checked: callers in other JVM languages throw those freely.
   */
  @SuppressWarnings("unchecked")
  static <E extends Throwable> void rethrow(@Nullable Throwable failure) throws E {
    if (failure != null) {
      throw (E) failure;
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
