package org.fovea.pipeline;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded window of tasks that run side by side, whose results go to a consumer in the order of
 * submission. Whichever worker finishes the oldest task delivers, so a result never waits for the
 * submitter, who may be blocked on its input.
 */
public final class OrderedQueue<T> implements AutoCloseable {
  private final Workers workers;
  private final int capacity;
  private final Consumer<T> consumer;
  private final Semaphore room;

  /** Deliveries that are ready but not yet due, by the number of their task. */
  private final Map<Long, Runnable> ready = new HashMap<>();

  private long submitted;
  private long delivered;
  private volatile @Nullable Throwable failure;
  private boolean reported;

  public OrderedQueue(Workers workers, int capacity, Consumer<T> consumer) {
    this.workers = workers;
    this.capacity = capacity;
    this.consumer = consumer;
    room = new Semaphore(capacity);
  }

  /** Waits for room. Throws what an earlier task, or the consumer, has thrown. */
  public void submit(Supplier<T> task) {
    report();
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the batch was interrupted");
    }
    room.acquireUninterruptibly();
    long number = submitted++;
    workers.execute(() -> deliver(number, run(task)));
  }

  private Runnable run(Supplier<T> task) {
    if (failure != null) {
      return () -> {};
    }
    try {
      T result = task.get();
      return () -> consumer.accept(result);
    } catch (RuntimeException | Error e) {
      // Thrown in its turn, so that the results before it still get out.
      return () -> Workers.rethrow(e);
    }
  }

  private synchronized void deliver(long number, Runnable delivery) {
    ready.put(number, delivery);
    for (Runnable due = ready.remove(delivered); due != null; due = ready.remove(delivered)) {
      try {
        if (failure == null) {
          due.run();
        }
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      delivered++;
      room.release();
    }
  }

  private void report() {
    if (failure != null && !reported) {
      reported = true;
      Workers.rethrow(failure);
    }
  }

  /** Waits for every task. */
  @Override
  public void close() {
    room.acquireUninterruptibly(capacity);
    room.release(capacity);
    report();
  }
}
