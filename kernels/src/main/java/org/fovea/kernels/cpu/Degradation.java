package org.fovea.kernels.cpu;

import java.util.Arrays;
import org.fovea.kernels.Filters;

/** Structural degradation: the similarity of a half-size picture to its own blur. */
final class Degradation {
  /** Taken off every sample, to leave more bits for the variances. */
  private static final float CENTRE = 128;

  private static final float[] QUARTERS = {0.25f, 0.25f};

  private Degradation() {}

  static double measure(Loops loops, Bands bands, PlanePool pool, FloatPlane gray, int window) {
    float[] taps = Filters.toFloats(Filters.gauss(window, Filters.DEGRADATION_SIGMA));
    int lost = window - 1;
    try (FloatPlane cells = pool.take((gray.width() + 1) / 2, (gray.height() + 1) / 2);
        FloatPlane blurred = pool.take(cells.width() - lost, cells.height() - lost)) {
      bands.forEach(cells.height(), (first, end) -> cellMeans(loops, gray, cells, first, end));
      bands.forEach(
          blurred.height(), (first, end) -> blur(loops.rows(), cells, taps, blurred, first, end));
      int rows = blurred.height() - lost;
      double[] sums = new double[Bands.count(rows)];
      bands.forEach(
          rows,
          (first, end) ->
              sums[first / Bands.ROWS] = similarity(loops, cells, blurred, taps, first, end));
      return Arrays.stream(sums).sum() / rows / (blurred.width() - lost);
    }
  }

  private static void cellMeans(
      Loops loops, FloatPlane gray, FloatPlane cells, int first, int end) {
    int width = gray.width();
    float[] line = Scratch.local().floats(0, width);
    int[] starts = Scratch.local().ints(0, QUARTERS.length);
    for (int y = first; y < end; y++) {
      starts[0] = gray.row(2 * y);
      starts[1] = gray.row(Math.min(2 * y + 1, gray.height() - 1));
      loops.rows().weightedSum(gray.samples, starts, QUARTERS, line, 0, width);
      line[width] = line[width - 1];
      for (int x = 0; x <= width; x++) {
        line[x] -= CENTRE / 2;
      }
      loops.pairs().sums(line, 0, cells.samples, cells.row(y), cells.width());
    }
  }

  private static void blur(
      RowLoops loops, FloatPlane in, float[] taps, FloatPlane out, int first, int end) {
    Scratch scratch = Scratch.local();
    float[] line = scratch.floats(0, in.width());
    int[] across = scratch.starts(0, taps.length, 0, 1);
    for (int y = first; y < end; y++) {
      int[] down = scratch.starts(1, taps.length, in.row(y), in.pitch);
      loops.weightedSum(in.samples, down, taps, line, 0, in.width());
      loops.weightedSum(line, across, taps, out.samples, out.row(y), out.width());
    }
  }

  private static double similarity(
      Loops loops, FloatPlane u, FloatPlane v, float[] taps, int first, int end) {
    RowLoops rows = loops.rows();
    Scratch scratch = Scratch.local();
    int radius = taps.length / 2;
    int width = v.width() - 2 * radius;
    float[] columns = scratch.floats(0, 5 * v.pitch);
    float[] moments = scratch.floats(1, 5 * v.pitch);
    float[] sums = scratch.zeros(2, width);
    for (int y = first; y < end; y++) {
      int[] downU = scratch.starts(1, taps.length, u.row(y + radius) + radius, u.pitch);
      int[] downV = scratch.starts(2, taps.length, v.row(y), v.pitch);
      rows.pairMoments(u.samples, downU, v.samples, downV, taps, columns, v.pitch);
      for (int at = 0; at < 5 * v.pitch; at += v.pitch) {
        rows.weightedSum(columns, scratch.starts(0, taps.length, at, 1), taps, moments, at, width);
      }
      loops.statistics().addSimilarity(moments, v.pitch, sums, width);
    }
    return Bands.sum(sums, width);
  }
}
