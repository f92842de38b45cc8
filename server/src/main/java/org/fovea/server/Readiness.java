package org.fovea.server;

import java.util.concurrent.CompletableFuture;

/** Whether a server takes work, and whether it still has some. It only ever moves forward. */
final class Readiness {
  /** What {@code /health} says. */
  enum State {
    STARTING,
    READY,
    STOPPING
  }

  private final CompletableFuture<Void> idle = new CompletableFuture<>();
  private State state = State.STARTING;
  private int unfinished;

  synchronized State state() {
    return state;
  }

  synchronized void open() {
    if (state == State.STARTING) {
      state = State.READY;
    }
  }

  /**
   * Counts a request as accepted, until {@link #finish}.
   *
   * @param rehearsal whether it is the warm-up's own
   */
  synchronized void accept(boolean rehearsal) throws Refusal {
    if (state == State.STOPPING) {
      throw Refusal.unavailable("the server is stopping");
    }
    if (state == State.STARTING && !rehearsal) {
      throw Refusal.unavailable("the server is warming up");
    }
    unfinished++;
  }

  synchronized void finish() {
    unfinished--;
    if (state == State.STOPPING && unfinished == 0) {
      idle.complete(null);
    }
  }

  synchronized int unfinished() {
    return unfinished;
  }

  /** Takes no more. */
  synchronized void stop() {
    state = State.STOPPING;
    if (unfinished == 0) {
      idle.complete(null);
    }
  }

  /** Returns once it is stopping, and all that was accepted has been answered. */
  void awaitIdle() {
    idle.join();
  }
}
