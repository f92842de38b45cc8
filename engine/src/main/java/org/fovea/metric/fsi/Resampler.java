package org.fovea.metric.fsi;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.fovea.kernels.Filters;
import org.fovea.kernels.GbvsPlan;
import org.fovea.kernels.Taps;
import org.fovea.models.algebra.Vectors;

/**
 * A linear map between lines: output i is Σ weights[i][t] · input[first[i] + t] / totals[i].
 * Dividing last keeps a flat area's whole-numbered samples exact.
 */
record Resampler(int inputs, int[] first, float[][] weights, float[] totals) {
  private static final int[] BINOMIAL = {1, 5, 10, 10, 5, 1};

  /** Gives the rows of a plane. */
  interface Rows {
    void read(int y, float[] row);
  }

  private interface Weight {
    double of(int output, int input);
  }

  /** Antialiased bicubic resizing with mirrored borders. */
  static Resampler cubic(int inputs, int outputs) {
    double scale = (double) outputs / inputs;
    double shrink = Math.min(scale, 1);
    IntToDoubleFunction centre = i -> (i + 0.5) / scale - 0.5;
    return of(
        inputs,
        outputs,
        i -> (int) Math.ceil(centre.applyAsDouble(i) - 2 / shrink),
        (int) Math.ceil(4 / shrink),
        (i, j) -> Filters.cubic(shrink * (centre.applyAsDouble(i) - j)),
        j -> Filters.mirror(j, inputs));
  }

  static Resampler gauss(int length, int window, double sigma) {
    double[] taps = Filters.gauss(window, sigma);
    return of(
        length,
        length,
        i -> i - window / 2,
        window,
        (i, j) -> taps[j - i + window / 2],
        j -> held(j, length));
  }

  /** One step of the GBVS pyramid. Taps that fall outside are left out. */
  static Resampler pyramid(int inputs) {
    return of(
        inputs,
        inputs / 2,
        i -> 2 * i - 2,
        BINOMIAL.length,
        (i, j) -> j < 0 || j >= inputs ? 0 : BINOMIAL[j - 2 * i + 2],
        j -> held(j, inputs));
  }

  /** This along the rows, and another along the columns. */
  GbvsPlan.Resizing with(Resampler down) {
    return new GbvsPlan.Resizing(taps(), down.taps());
  }

  private Taps taps() {
    return Taps.of(
        first.length,
        weights[0].length,
        (i, term) -> first[i] + term,
        (i, term) -> weights[i][term] / totals[i]);
  }

  static int held(int index, int length) {
    return Math.max(0, Math.min(length - 1, index));
  }

  private static Resampler of(
      int inputs,
      int outputs,
      IntUnaryOperator start,
      int taps,
      Weight weight,
      IntUnaryOperator border) {
    int span = Math.min(inputs, taps);
    Resampler resampler =
        new Resampler(inputs, new int[outputs], new float[outputs][span], new float[outputs]);
    for (int i = 0; i < outputs; i++) {
      int from = start.applyAsInt(i);
      resampler.first[i] = held(from, inputs - span + 1);
      for (int j = from; j < from + taps; j++) {
        float value = (float) weight.of(i, j);
        resampler.weights[i][border.applyAsInt(j) - resampler.first[i]] += value;
        resampler.totals[i] += value;
      }
    }
    return resampler;
  }

  /** Resamples a plane, doing the scalar pass along x on whichever side has fewer rows. */
  static Field apply(Rows rows, Resampler across, Resampler down) {
    int width = across.first.length;
    int height = down.first.length;
    float[] out = new float[width * height];
    float[] line = new float[across.inputs];
    boolean shrinks = height < down.inputs;
    Rows source =
        shrinks
            ? rows
            : (y, row) -> {
              rows.read(y, line);
              across.line(line, row, 0);
            };
    float[] sum = new float[shrinks ? across.inputs : width];
    float[][] ring = new float[down.weights[0].length][sum.length];
    int read = 0;
    for (int y = 0; y < height; y++) {
      for (; read < down.first[y] + ring.length; read++) {
        source.read(read, ring[read % ring.length]);
      }
      Arrays.fill(sum, 0);
      for (int t = 0; t < ring.length; t++) {
        Vectors.addScaled(sum, down.weights[y][t], ring[(down.first[y] + t) % ring.length]);
      }
      divide(sum, down.totals[y]);
      if (shrinks) {
        across.line(sum, out, y * width);
      } else {
        System.arraycopy(sum, 0, out, y * width, width);
      }
    }
    return new Field(width, height, out);
  }

  private static void divide(float[] values, float divisor) {
    for (int i = 0; i < values.length; i++) {
      values[i] /= divisor;
    }
  }

  private void line(float[] in, float[] out, int to) {
    for (int i = 0; i < first.length; i++) {
      float[] taps = weights[i];
      out[to + i] =
          (taps.length == BINOMIAL.length ? sixTaps(taps, in, first[i]) : sum(taps, in, first[i]))
              / totals[i];
    }
  }

  private static float sum(float[] taps, float[] in, int at) {
    float sum = 0;
    for (int t = 0; t < taps.length; t++) {
      sum += taps[t] * in[at + t];
    }
    return sum;
  }

  /**
   * The same for the pyramid, which has most of the samples: a loop so short costs more than it
   * does.
   */
  private static float sixTaps(float[] taps, float[] in, int at) {
    return taps[0] * in[at]
        + taps[1] * in[at + 1]
        + taps[2] * in[at + 2]
        + taps[3] * in[at + 3]
        + taps[4] * in[at + 4]
        + taps[5] * in[at + 5];
  }
}
