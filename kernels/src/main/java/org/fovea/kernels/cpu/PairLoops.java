package org.fovea.kernels.cpu;

/**
 * Loops over pairs of neighbours: output i comes from inputs 2i and 2i + 1. They may read twice as
 * far past the end as other loops.
 */
public interface PairLoops {
  /** Writes the even samples from 0 on, and the odd ones from {@code odds} on. */
  void split(float[] in, float[] out, int odds, int count);

  /** The sum of each pair. */
  void sums(float[] in, int from, float[] out, int to, int count);

  /** The larger of each pair. */
  void maxima(float[] in, int from, float[] out, int to, int count);

  /** The smaller of each pair. */
  void minima(float[] in, int from, float[] out, int to, int count);
}
