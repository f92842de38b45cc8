package org.fovea.inference;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Whether to try a network on a GPU. An error may pass, as when another program fills the card for
 * a while. So a few in a row earn only a rest, which doubles each time that the next try fails too.
 */
final class Health {
  static final int ERRORS_BEFORE_REST = 3;
  static final Duration FIRST_REST = Duration.ofSeconds(2);

  private static final int MAX_DOUBLINGS = 8;

  private int errorsInARow;
  private long wakesAt;
  private boolean wrong;
  private @Nullable RuntimeException lastError;

  /** Times are in nanoseconds. */
  boolean isReady(long now) {
    return !wrong && (errorsInARow < ERRORS_BEFORE_REST || now - wakesAt >= 0);
  }

  void succeeded() {
    errorsInARow = 0;
  }

  void failed(RuntimeException error, long now) {
    lastError = error;
    wrong |= error instanceof NetworkCheck.Failed;
    if (++errorsInARow >= ERRORS_BEFORE_REST) {
      wakesAt =
          now
              + (FIRST_REST.toNanos()
                  << Math.min(MAX_DOUBLINGS, errorsInARow - ERRORS_BEFORE_REST));
    }
  }

  @Nullable RuntimeException lastError() {
    return lastError;
  }
}
