package org.fovea.kernels;

/** The constants, taps and border rules that define the kernels. */
public final class Filters {
  public static final double GRAY_RED = 0.298936021293775;
  public static final double GRAY_GREEN = 0.587043074451121;
  public static final double GRAY_BLUE = 0.114020904255103;

  /** AR weights fall back to 1/8 when the normal matrix's 1-norm condition number is larger. */
  public static final double AR_MAX_CONDITION = 1e7;

  public static final int MSCN_WINDOW = 7;
  public static final double MSCN_SIGMA = 7.0 / 6;

  /**
   * A sample this close to its local mean has a coefficient of exactly 0. Zero is the edge of a
   * histogram bin, so rounding error would otherwise choose the bin for every flat region.
   */
  public static final float MSCN_DEAD_ZONE = 1f / 1024;

  public static final int MAX_WINDOW = 11;
  public static final double DEGRADATION_SIGMA = 1.5;
  public static final float DEGRADATION_STABILISER = 58.5225f;

  private static final double[] LIFTS = {
    -1.5861343420693648, -0.0529801185718856, 0.8829110755411875, 0.4435068520511142
  };
  private static final double LIFT_GAIN = 1.1496043988602418;

  private Filters() {}

  /** Rounds halves away from zero. */
  public static double round(double value) {
    return Math.copySign(Math.floor(Math.abs(value) + 0.5), value);
  }

  /** Folds an index into a line, repeating the edge sample: … 1 0 | 0 1 …. */
  public static int mirror(int index, int length) {
    if (index >= 0 && index < length) {
      return index;
    }
    int folded = Math.floorMod(index, 2 * length);
    return folded < length ? folded : 2 * length - 1 - folded;
  }

  /** Folds an index into a line of two or more, about the edge sample: … 2 1 | 0 1 2 …. */
  public static int reflect(int index, int length) {
    int folded = Math.floorMod(index, 2 * length - 2);
    return folded < length ? folded : 2 * length - 2 - folded;
  }

  /** Samples of a Gaussian that sum to 1. */
  public static double[] gauss(int window, double sigma) {
    double[] taps = new double[window];
    double sum = 0;
    for (int i = 0; i < window; i++) {
      double distance = i - (window - 1) / 2.0;
      taps[i] = StrictMath.exp(-distance * distance / (2 * sigma * sigma));
      sum += taps[i];
    }
    for (int i = 0; i < window; i++) {
      taps[i] /= sum;
    }
    return taps;
  }

  /** Keys' cubic with a = −0.5. */
  public static double cubic(double distance) {
    double d = Math.abs(distance);
    if (d <= 1) {
      return (1.5 * d - 2.5) * d * d + 1;
    }
    return d < 2 ? ((-0.5 * d + 2.5) * d - 4) * d + 2 : 0;
  }

  /** The weights of inputs 2i − 3 … 2i + 4 in output i of a halving. */
  public static float[] halvingTaps() {
    float[] taps = new float[8];
    for (int i = 0; i < taps.length; i++) {
      taps[i] = (float) (cubic((i - 3.5) / 2) / 2);
    }
    return taps;
  }

  /** One CDF 9/7 level in place, on a line of even length: low at even, high at odd positions. */
  public static void lift(double[] line) {
    for (int step = 0; step < LIFTS.length; step++) {
      for (int i = 1 - step % 2; i < line.length; i += 2) {
        line[i] +=
            LIFTS[step] * (line[reflect(i - 1, line.length)] + line[reflect(i + 1, line.length)]);
      }
    }
    for (int i = 0; i < line.length; i++) {
      line[i] *= i % 2 == 0 ? LIFT_GAIN : 1 / LIFT_GAIN;
    }
  }

  /** {@link #lift} as a filter: the weights of inputs 2i − 4 … 2i + 4 in low output i. */
  public static float[] lowPassTaps() {
    return impulseResponse(8, 9);
  }

  /** {@link #lift} as a filter: the weights of inputs 2i − 2 … 2i + 4 in high output i. */
  public static float[] highPassTaps() {
    return impulseResponse(9, 7);
  }

  private static float[] impulseResponse(int position, int length) {
    float[] taps = new float[length];
    for (int tap = 0; tap < length; tap++) {
      double[] line = new double[20];
      line[position - length / 2 + tap] = 1;
      lift(line);
      taps[tap] = (float) line[position];
    }
    return taps;
  }

  public static float[] toFloats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }
}
