package org.fovea.checkup;

/** Times work briefly enough that a check of everything stays short on a slow device. */
final class Stopwatch {
  private static final int RUNS = 3;
  private static final double ENOUGH_MILLIS = 100;

  private Stopwatch() {}

  static double millis(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e6;
  }

  /** The best of a few runs, or the time of one that is long. */
  static double bestMillis(Runnable work) {
    double best = millis(work);
    for (int run = 1; run < RUNS && best < ENOUGH_MILLIS; run++) {
      best = Math.min(best, millis(work));
    }
    return best;
  }
}
