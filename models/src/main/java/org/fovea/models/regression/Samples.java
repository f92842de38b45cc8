package org.fovea.models.regression;

import java.util.Arrays;
import java.util.List;
import org.fovea.models.algebra.Vectors;

/**
 * What a regressor learns from.
 *
 * @param groups a number for each sample; those that share one show the same scene
 * @param weights how much each sample counts, for the regressors that can weigh
 * @param ladders features of one picture under a growing fault, best first, with no ratings
 */
public record Samples(
    List<float[]> features,
    double[] scores,
    int[] groups,
    double[] weights,
    List<List<float[]>> ladders) {
  /** Equally weighted samples, with no ladders. */
  public static Samples of(List<float[]> features, double[] scores, int[] groups) {
    double[] weights = new double[scores.length];
    Arrays.fill(weights, 1);
    return new Samples(features, scores, groups, weights, List.of());
  }

  public int size() {
    return scores.length;
  }

  public Samples select(int[] indices) {
    return new Samples(
        Arrays.stream(indices).mapToObj(features::get).toList(),
        Vectors.select(scores, indices),
        Arrays.stream(indices).map(i -> groups[i]).toArray(),
        Vectors.select(weights, indices),
        ladders);
  }
}
