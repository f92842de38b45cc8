package org.fovea.models.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.KendallsCorrelation;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;

/** How well predictions follow ratings. A correlation with a constant is 0, not NaN. */
public final class Agreement {
  private Agreement() {}

  /** Spearman's rank-order correlation; ties share their mean rank. */
  public static double srocc(double[] a, double[] b) {
    return a.length < 2
        ? 0
        : orZero(new SpearmansCorrelation().correlation(oneZero(a), oneZero(b)));
  }

  /** Kendall's τ-b. */
  public static double krocc(double[] a, double[] b) {
    return orZero(new KendallsCorrelation().correlation(oneZero(a), oneZero(b)));
  }

  public static double plcc(double[] a, double[] b) {
    return a.length < 2 ? 0 : orZero(new PearsonsCorrelation().correlation(a, b));
  }

  public static double rmse(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(sum / a.length);
  }

  /** The share of predictions more than two of the raters' deviations from their mean. */
  public static double outlierRatio(double[] predicted, double[] rated, double[] deviations) {
    return IntStream.range(0, rated.length)
            .filter(i -> Math.abs(predicted[i] - rated[i]) > 2 * deviations[i])
            .count()
        / (double) rated.length;
  }

  /** The library would rank −0 below 0, where they should tie. */
  private static double[] oneZero(double[] values) {
    return Arrays.stream(values).map(value -> value + 0.0).toArray();
  }

  private static double orZero(double correlation) {
    return Double.isNaN(correlation) ? 0 : correlation;
  }
}
