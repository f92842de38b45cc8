package org.fovea.training;

import java.lang.System.Logger.Level;

/** Hears how a long job is going. Calls come one at a time, on any thread. */
public interface Listener {
  /** Shows no progress, and sends the rest to the {@link System.Logger} named {@code org.fovea}. */
  Listener LOGGING = new Listener() {};

  /** A phase of {@code steps} steps begins. */
  default void begin(String phase, int steps) {}

  /** One step of the phase is done. */
  default void step() {}

  /** An image cannot be measured, and is left out; the message names it and the cause. */
  default void skipped(String error) {
    warn("left out " + error);
  }

  /** Something in the ratings could make the result mislead. The job goes on. */
  default void warn(String message) {
    System.getLogger("org.fovea").log(Level.WARNING, message);
  }
}
