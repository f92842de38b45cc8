package org.fovea.training;

import java.util.List;
import java.util.stream.IntStream;
import org.fovea.Metric;
import org.fovea.models.statistics.Significance;

/**
 * What an evaluation found for one contender.
 *
 * @param metric the contender's
 * @param protocol how the set was divided, such as {@code 10-splits}
 * @param parts the whole set under the name {@code all}, and then each distortion
 * @param rated the score of every image that was tested
 * @param predicted for each of those, its mean prediction on the scale of the ratings
 */
public record Verdict(
    Metric metric, String protocol, List<Part> parts, double[] rated, double[] predicted) {
  /**
   * The figures on some of the images.
   *
   * @param name {@code all}, or a distortion
   * @param images how many there are
   * @param figures how well they were predicted
   */
  public record Part(String name, int images, Figures figures) {}

  /** The figures on the whole set. */
  public Figures figures() {
    return parts.get(0).figures();
  }

  /**
   * The two-sided p-value of a paired t-test on the sizes of its errors and those of another
   * verdict of the same evaluation.
   */
  public double pairedT(Verdict other) {
    return Significance.pairedT(errors(), other.errors());
  }

  /** The same for an F-test on the errors' variances. */
  public double varianceF(Verdict other) {
    return Significance.varianceF(errors(), other.errors());
  }

  private double[] errors() {
    return IntStream.range(0, rated.length).mapToDouble(i -> predicted[i] - rated[i]).toArray();
  }
}
