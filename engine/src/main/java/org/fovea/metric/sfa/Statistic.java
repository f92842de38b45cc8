package org.fovea.metric.sfa;

import java.util.Arrays;

/** What is kept of one channel's values over all the patches (equations 4 to 7). */
enum Statistic {
  MEAN,
  DEVIATION,
  QUARTILE0,
  QUARTILE1,
  QUARTILE2,
  QUARTILE3,
  QUARTILE4,
  MOMENT2,
  MOMENT3,
  MOMENT4;

  static final int COUNT = 10;

  /** All of them, in order. The values are sorted in place. */
  static double[] of(float[] values) {
    Arrays.sort(values);
    int n = values.length;
    double mean = 0;
    for (float value : values) {
      mean += (double) value / n;
    }
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (float value : values) {
      double square = (value - mean) * (value - mean);
      second += square;
      third += square * (value - mean);
      fourth += square * square;
    }
    return new double[] {
      mean,
      n == 1 ? 0 : Math.sqrt(second / (n - 1)),
      values[0],
      quantile(values, 0.25),
      quantile(values, 0.5),
      quantile(values, 0.75),
      values[n - 1],
      Math.sqrt(second / n),
      StrictMath.cbrt(third / n),
      Math.sqrt(Math.sqrt(fourth / n))
    };
  }

  private static double quantile(float[] sorted, double p) {
    double position = Math.max(0, Math.min(sorted.length - 1, sorted.length * p - 0.5));
    int below = (int) position;
    return sorted[below]
        + (position - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
  }
}
