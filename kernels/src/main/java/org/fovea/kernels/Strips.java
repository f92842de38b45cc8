package org.fovea.kernels;

import java.util.function.IntConsumer;

/** Runs the independent parts of one kernel, on whichever threads are free. */
@FunctionalInterface
public interface Strips {
  /** Everything on the calling thread. */
  Strips SERIAL =
      (count, strip) -> {
        for (int i = 0; i < count; i++) {
          strip.accept(i);
        }
      };

  /** Calls {@code strip} once for each of 0 … count − 1, and returns when all have ended. */
  void forEach(int count, IntConsumer strip);
}
