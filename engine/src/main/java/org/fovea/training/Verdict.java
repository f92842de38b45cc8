package org.fovea.training;

import java.util.List;
import java.util.stream.IntStream;
import org.fovea.Metric;

/**
 * What an evaluation found for one contender.
 *
 * @param parts the whole set under the name {@code all}, and then each distortion
 * @param rated the score of every image that was tested
 * @param predicted for each of those, its mean prediction on the scale of the ratings
 */
public record Verdict(Metric metric, List<Part> parts, double[] rated, double[] predicted) {
  /** The figures on some of the images. */
  public record Part(String name, int images, Figures figures) {}

  /** The prediction errors, for tests between contenders. */
  public double[] errors() {
    return IntStream.range(0, rated.length).mapToDouble(i -> predicted[i] - rated[i]).toArray();
  }
}
