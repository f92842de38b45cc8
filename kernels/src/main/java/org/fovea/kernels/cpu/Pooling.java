package org.fovea.kernels.cpu;

import java.util.Arrays;
import org.fovea.kernels.Strips;
import org.fovea.kernels.TileFormula;
import org.fovea.kernels.TileGrid;
import org.fovea.kernels.TilePooling;
import org.fovea.kernels.TileSummary;
import org.fovea.kernels.Tiles;

/**
 * Pools formulas over tiles. Each step of a formula is one plain loop over all the tiles, with the
 * same index into every array, which is the form that the JIT vectorises by itself.
 */
final class Pooling {
  private Pooling() {}

  static double[] pool(Strips strips, TilePooling pooling, TileGrid... grids) {
    double[] out = new double[pooling.size()];
    int count = grids[0].count();
    strips.forEach(
        pooling.summaries().size(),
        i -> {
          TileSummary summary = pooling.summaries().get(i);
          float[] map = evaluate(summary.formula(), grids, count);
          int at = pooling.start(i);
          switch (summary.kind()) {
            case MEAN -> out[at] = mean(map, count);
            case DEVIATION -> out[at] = deviation(map, count);
            case CENTRE_EXCESS -> out[at] = centre(map, grids[0]) - mean(map, count);
            case BANDS -> bands(map, count, summary.percents(), out, at);
          }
        });
    return out;
  }

  private static float[] evaluate(TileFormula formula, TileGrid[] grids, int count) {
    Scratch scratch = Scratch.local();
    int depth = 0;
    for (TileFormula.Step step : formula.steps()) {
      depth += 1 - step.operation().operands;
      float[] a = scratch.floats(depth - 1, count);
      switch (step.operation()) {
        case STATISTIC ->
            System.arraycopy(
                ((Tiles) grids[step.grid()]).values(), step.statistic() * count, a, 0, count);
        case CONSTANT -> Arrays.fill(a, 0, count, step.value());
        case ABS -> abs(a, count);
        case SQRT -> sqrt(a, count);
        case LOG2 -> log2(a, count);
        case ADD -> add(a, scratch.floats(depth, count), count);
        case SUBTRACT -> subtract(a, scratch.floats(depth, count), count);
        case MULTIPLY -> multiply(a, scratch.floats(depth, count), count);
        case DIVIDE -> divide(a, scratch.floats(depth, count), count);
        case MIN -> min(a, scratch.floats(depth, count), count);
        case MAX -> max(a, scratch.floats(depth, count), count);
      }
    }
    return scratch.floats(0, count);
  }

  private static void abs(float[] a, int count) {
    for (int i = 0; i < count; i++) {
      a[i] = Math.abs(a[i]);
    }
  }

  private static void sqrt(float[] a, int count) {
    for (int i = 0; i < count; i++) {
      a[i] = (float) Math.sqrt(a[i]);
    }
  }

  private static void log2(float[] a, int count) {
    for (int i = 0; i < count; i++) {
      a[i] = TileFormula.log2(a[i]);
    }
  }

  private static void add(float[] a, float[] b, int count) {
    for (int i = 0; i < count; i++) {
      a[i] += b[i];
    }
  }

  private static void subtract(float[] a, float[] b, int count) {
    for (int i = 0; i < count; i++) {
      a[i] -= b[i];
    }
  }

  private static void multiply(float[] a, float[] b, int count) {
    for (int i = 0; i < count; i++) {
      a[i] *= b[i];
    }
  }

  private static void divide(float[] a, float[] b, int count) {
    for (int i = 0; i < count; i++) {
      a[i] /= b[i];
    }
  }

  private static void min(float[] a, float[] b, int count) {
    for (int i = 0; i < count; i++) {
      a[i] = Math.min(a[i], b[i]);
    }
  }

  private static void max(float[] a, float[] b, int count) {
    for (int i = 0; i < count; i++) {
      a[i] = Math.max(a[i], b[i]);
    }
  }

  private static double mean(float[] map, int count) {
    return Bands.sum(map, count) / count;
  }

  private static double deviation(float[] map, int count) {
    double mean = mean(map, count);
    double squares = 0;
    for (int i = 0; i < count; i++) {
      squares += (map[i] - mean) * (map[i] - mean);
    }
    return Math.sqrt(squares / count);
  }

  private static double centre(float[] map, TileGrid grid) {
    double[] across = centreWeights(grid.columns());
    double[] down = centreWeights(grid.rows());
    double sum = 0;
    for (int y = 0; y < down.length; y++) {
      double row = 0;
      for (int x = 0; x < across.length; x++) {
        row += across[x] * map[y * across.length + x];
      }
      sum += down[y] * row;
    }
    return sum;
  }

  /** They sum to 1. */
  private static double[] centreWeights(int length) {
    double[] weights = new double[length];
    double total = 0;
    for (int i = 0; i < length; i++) {
      double root = (i + 0.5) * (length - i - 0.5);
      weights[i] = root * root;
      total += weights[i];
    }
    for (int i = 0; i < length; i++) {
      weights[i] /= total;
    }
    return weights;
  }

  private static void bands(float[] map, int count, int[] percents, double[] out, int at) {
    float low = map[0];
    float high = map[0];
    for (int i = 0; i < count; i++) {
      low = map[i] < low ? map[i] : low;
      high = map[i] > high ? map[i] : high;
    }
    int[] counts = new int[TileSummary.BINS];
    double[] sums = new double[TileSummary.BINS];
    tally(map, count, low, high, counts, sums);
    int bin = 0;
    int below = 0;
    for (int band = 0; band + 1 < percents.length; band++) {
      double start = percents[band] * 0.01 * count;
      double end = percents[band + 1] * 0.01 * count;
      double sum = 0;
      // The bin in which a band ends is the first of the next.
      for (; bin < counts.length; below += counts[bin++]) {
        double inside = Math.min(end, below + counts[bin]) - Math.max(start, below);
        sum += inside > 0 ? inside * sums[bin] / counts[bin] : 0;
        if (below + counts[bin] >= end) {
          break;
        }
      }
      out[at + band] = sum / (end - start);
    }
  }

  private static void tally(
      float[] map, int count, float low, float high, int[] counts, double[] sums) {
    float scale = (TileSummary.BINS - 1) / Math.max(high - low, TileSummary.MIN_SPAN);
    for (int i = 0; i < count; i++) {
      int bin = (int) ((map[i] - low) * scale);
      counts[bin]++;
      sums[bin] += map[i];
    }
  }
}
