package org.fovea.models.statistics;

import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fovea.models.algebra.Vectors;

/**
 * How much a metric is swayed by what a picture shows, by section III of Li, Jiang, Lin and Jiang.
 * Predictions must be on the scale of the ratings.
 */
public final class ContentVariation {
  private static final int WINDOWS = 1000;
  private static final int MIN_WINDOW_IMAGES = 4;

  private ContentVariation() {}

  /**
   * The mean normalised standard deviation (equation 1) over evenly spaced windows of ratings,
   * within each of which people cannot tell quality apart. Empty if no window holds four images.
   */
  public static OptionalDouble nsd(double[] predicted, double[] rated, double window) {
    double lowest = StatUtils.min(rated);
    double range = StatUtils.max(rated) - lowest;
    DoubleSummaryStatistics deviations = new DoubleSummaryStatistics();
    for (int i = 0; i < WINDOWS && range > 0; i++) {
      double start = lowest + Math.max(0, range - window) * i / (WINDOWS - 1);
      int[] inside =
          IntStream.range(0, rated.length)
              .filter(k -> rated[k] >= start && rated[k] <= start + window)
              .toArray();
      if (inside.length >= MIN_WINDOW_IMAGES) {
        double excess = deviation(predicted, inside) - 2 * deviation(rated, inside);
        deviations.accept(Math.max(0, excess) / (range / (2 * Math.sqrt(3))));
      }
    }
    return deviations.getCount() == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(deviations.getAverage());
  }

  /** The share ordered rightly, of the pairs whose ratings differ by more than {@code gap}. */
  public static OptionalDouble pairAccuracy(double[] predicted, double[] rated, double gap) {
    long pairs = 0;
    long right = 0;
    for (int i = 0; i < rated.length; i++) {
      for (int j = 0; j < rated.length; j++) {
        if (rated[i] - rated[j] > gap) {
          pairs++;
          right += predicted[i] > predicted[j] ? 1 : 0;
        }
      }
    }
    return pairs == 0 ? OptionalDouble.empty() : OptionalDouble.of((double) right / pairs);
  }

  private static double deviation(double[] values, int[] indices) {
    return Math.sqrt(StatUtils.variance(Vectors.select(values, indices)));
  }
}
