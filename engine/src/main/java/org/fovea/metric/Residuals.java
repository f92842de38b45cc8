package org.fovea.metric;

import org.fovea.kernels.Binning;

/** Statistics of what a predictor leaves over. */
public final class Residuals {
  private Residuals() {}

  /** The entropy in bits of a {@link Binning} histogram, with half a count added to every bin. */
  public static double entropy(int[] counts) {
    double total = 0;
    for (int count : counts) {
      total += 1 + 2.0 * count;
    }
    double entropy = 0;
    for (int count : counts) {
      double p = (1 + 2.0 * count) / total;
      entropy -= p * StrictMath.log(p);
    }
    return entropy / StrictMath.log(2);
  }
}
