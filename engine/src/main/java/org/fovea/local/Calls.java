package org.fovea.local;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.fovea.pipeline.Pipeline;
import org.fovea.pipeline.Workers;

/** Counts an engine's calls in progress, so that native memory is never freed under one. */
final class Calls {
  /** How long closing waits. Without a limit, one endless batch would hold it for ever. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  private final Pipeline pipeline;

  /** The threads that are making a call; one may be here twice. */
  private final List<Thread> callers = new ArrayList<>();

  private boolean closing;
  private boolean freed;

  Calls(Pipeline pipeline) {
    this.pipeline = pipeline;
  }

  <R> R make(Function<Pipeline, R> call) {
    enter();
    try {
      return call.apply(pipeline);
    } finally {
      leave();
    }
  }

  private synchronized void enter() {
    if (freed || (closing && !isInsideCall())) {
      throw Workers.closed();
    }
    callers.add(Thread.currentThread());
  }

  /** A consumer's own calls are part of the call that it serves. */
  private boolean isInsideCall() {
    return callers.contains(Thread.currentThread()) || pipeline.workers().ownsCurrentThread();
  }

  private synchronized void leave() {
    callers.remove(Thread.currentThread());
    freeIfDone();
  }

  synchronized void close() {
    closing = true;
    freeIfDone();
    // A consumer that closes the engine would be waiting for itself.
    long left = isInsideCall() ? 0 : GRACE.toNanos();
    long deadline = System.nanoTime() + left;
    try {
      while (!freed && left > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, left);
        left = deadline - System.nanoTime();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    pipeline.workers().refuseWork();
  }

  private void freeIfDone() {
    if (closing && !freed && callers.isEmpty()) {
      freed = true;
      notifyAll();
      pipeline.close();
    }
  }
}
