package org.fovea.training;

/** Hears how a long job is going. Calls come one at a time. */
public interface Listener {
  /** A phase of {@code steps} steps begins. */
  void begin(String phase, int steps);

  void step();

  /** An image is left out; the message names it and the cause. */
  void skipped(String error);
}
