package org.fovea.kernels.cpu;

import org.fovea.kernels.Channel;

/** Loops that turn rows into rows. */
public interface RowLoops {
  /** Gray levels of packed pixels. Reads no pixel past {@code count}. */
  void gray(int[] pixels, int from, float[] out, int to, int count);

  /** A channel of packed pixels. Reads no pixel past {@code count}. */
  void channel(int[] pixels, int from, Channel channel, float[] out, int to, int count);

  /** Rounds and clamps three rows to packed pixels. Writes no pixel past {@code count}. */
  void pack(float[] red, float[] green, float[] blue, int from, int[] out, int to, int count);

  /** out[to + x] = Σ weights[t] · in[starts[t] + x]: any separable filter, along either axis. */
  void weightedSum(float[] in, int[] starts, float[] weights, float[] out, int to, int count);

  /**
   * The weighted sums of U, V, U², V² and UV down the rows that start at {@code startsU} and {@code
   * startsV}, as five rows {@code pitch} apart.
   */
  void pairMoments(
      float[] u, int[] startsU, float[] v, int[] startsV, float[] weights, float[] out, int pitch);

  /**
   * The weighted mean of seven rows, and their variance about it, written from index 3 on. Taking
   * variance about the mean avoids the cancellation of E[g²] − E[g]² in single precision.
   */
  void columnMoments(
      float[] in, int[] starts, float[] weights, float[] means, float[] variances, int count);

  /**
   * Pools seven neighbouring {@link #columnMoments} and normalises the row at {@code at} by them.
   * It may overwrite them.
   */
  void normalise(
      float[] in,
      float[] means,
      float[] variances,
      float[] weights,
      float[] out,
      int at,
      int count);
}
