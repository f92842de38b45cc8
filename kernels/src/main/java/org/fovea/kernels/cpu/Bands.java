package org.fovea.kernels.cpu;

import org.fovea.kernels.Strips;

/**
 * Cuts rows into bands of a fixed height. The cuts never depend on the number of threads, and sums
 * are joined in band order, so neither does any result.
 */
record Bands(Strips strips) {
  static final int ROWS = 32;

  /** Work on the rows from {@code first} up to, but without, {@code end}. */
  interface Band {
    void run(int first, int end);
  }

  static int count(int rows) {
    return (rows + ROWS - 1) / ROWS;
  }

  void forEach(int rows, Band band) {
    strips.forEach(count(rows), i -> band.run(i * ROWS, Math.min(rows, (i + 1) * ROWS)));
  }

  static double sum(float[] values, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += values[i];
    }
    return sum;
  }

  /** Adds a band's counts to a total that other threads add to as well. */
  static void addCounts(int[] part, int from, int[] total, int to, int count) {
    synchronized (total) {
      for (int i = 0; i < count; i++) {
        total[to + i] += part[from + i];
      }
    }
  }
}
