package org.fovea.kernels.cpu;

import java.util.Arrays;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Moments;

/** Mean-subtracted, contrast-normalised coefficients, and their moments. */
final class Mscn {
  private static final int RADIUS = Filters.MSCN_WINDOW / 2;
  private static final float[] TAPS =
      Filters.toFloats(Filters.gauss(Filters.MSCN_WINDOW, Filters.MSCN_SIGMA));

  private Mscn() {}

  static FloatPlane coefficients(RowLoops loops, Bands bands, FloatPlane in, FloatPlane out) {
    int width = in.width();
    int height = in.height();
    bands.forEach(
        height,
        (first, end) -> {
          Scratch scratch = Scratch.local();
          int[] starts = scratch.ints(0, TAPS.length);
          float[] means = scratch.zeros(0, width);
          float[] variances = scratch.zeros(1, width);
          for (int y = first; y < end; y++) {
            for (int t = 0; t < TAPS.length; t++) {
              int source = y + t - RADIUS;
              starts[t] = in.row(source >= 0 && source < height ? source : height);
            }
            loops.columnMoments(in.samples, starts, TAPS, means, variances, width);
            Arrays.fill(means, 0, RADIUS, 0);
            Arrays.fill(variances, 0, RADIUS, 0);
            Arrays.fill(means, RADIUS + width, 2 * RADIUS + width, 0);
            Arrays.fill(variances, RADIUS + width, 2 * RADIUS + width, 0);
            loops.normalise(in.samples, means, variances, TAPS, out.samples, in.row(y), width);
          }
        });
    return out;
  }

  static Moments moments(StatisticLoops loops, Bands bands, FloatPlane in) {
    double[] magnitudeSums = new double[Bands.count(in.height())];
    double[] squareSums = new double[magnitudeSums.length];
    bands.forEach(
        in.height(),
        (first, end) -> {
          float[] magnitudes = Scratch.local().zeros(0, in.width());
          float[] squares = Scratch.local().zeros(1, in.width());
          for (int y = first; y < end; y++) {
            loops.addMoments(in.samples, in.row(y), magnitudes, squares, in.width());
          }
          magnitudeSums[first / Bands.ROWS] = Bands.sum(magnitudes, in.width());
          squareSums[first / Bands.ROWS] = Bands.sum(squares, in.width());
        });
    double count = (double) in.width() * in.height();
    return new Moments(
        Arrays.stream(magnitudeSums).sum() / count, Arrays.stream(squareSums).sum() / count);
  }
}
