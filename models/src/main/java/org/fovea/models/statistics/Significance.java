package org.fovea.models.statistics;

import java.util.Arrays;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.TTest;

/** Two-sided p-values for whether two metrics' errors on the same images differ. */
public final class Significance {
  private Significance() {}

  /** The paired t-test on the errors' magnitudes. */
  public static double pairedT(double[] errors, double[] others) {
    double p = new TTest().pairedTTest(magnitudes(errors), magnitudes(others));
    return Double.isNaN(p) ? 1 : p;
  }

  /** The F-test on the errors' variances. */
  public static double varianceF(double[] errors, double[] others) {
    double ratio = StatUtils.variance(errors) / StatUtils.variance(others);
    if (!Double.isFinite(ratio)) {
      return Double.isNaN(ratio) ? 1 : 0;
    }
    double below =
        new FDistribution(errors.length - 1.0, others.length - 1.0).cumulativeProbability(ratio);
    return 2 * Math.min(below, 1 - below);
  }

  private static double[] magnitudes(double[] errors) {
    return Arrays.stream(errors).map(Math::abs).toArray();
  }
}
