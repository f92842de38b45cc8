package org.fovea.stages;

import java.util.function.Supplier;

/** The engine's count of busy cores, from which a network may borrow the idle ones. */
public interface Cores {
  /** How many there are. */
  int threads();

  /** Runs a task on the calling thread, which counts as one of them meanwhile. */
  <T> T runHere(Supplier<T> task);

  /** Takes as many idle cores as there are, up to {@code most}, or none if under {@code least}. */
  int reserve(int least, int most);

  /** Gives back what {@link #reserve} took. */
  void release(int cores);
}
