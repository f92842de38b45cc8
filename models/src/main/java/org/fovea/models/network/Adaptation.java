package org.fovea.models.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.regression.Ridge;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.models.regression.ScoreScale;
import org.fovea.models.statistics.Agreement;
import org.fovea.models.statistics.Split;

/**
 * Adds a small linear correction to a trained committee. It learns from where some ratings differ
 * from the committee's scores, and is held to the same value on all of a ladder. So it can learn a
 * taste in pictures, but not that a fault is good.
 */
public final class Adaptation {
  /** The strongest first. */
  private static final double[] PENALTIES = {30_000, 8_000, 2_000};

  /** How much all the steps of the ladders count, against all the ratings. */
  private static final double STEADINESS = 6;

  private static final int FOLDS = 5;

  /** Ratings that agree less with the scores are scaled as if they agreed this well. */
  private static final double LEAST_AGREEMENT = 0.5;

  private final Committee start;
  private final Scaling scaling;
  private final List<float[]> rows;
  private final double[] errors;
  private final List<float[]> steps = new ArrayList<>();

  private Adaptation(Committee start, Samples samples) {
    this.start = start;
    scaling =
        Scaling.standard(
            Stream.concat(
                    samples.features().stream(), samples.ladders().stream().flatMap(List::stream))
                .toList(),
            Scaling.Compression.NONE);
    // The last feature is how small the picture is, and what that costs is a rule.
    scaling.factors()[scaling.factors().length - 1] = 0;
    float[] centre = new float[scaling.factors().length];
    samples.features().forEach(own -> Vectors.addScaled(centre, 1.0 / samples.size(), own));
    System.arraycopy(centre, 0, scaling.offsets(), 0, centre.length);
    rows = samples.features().stream().map(scaling::apply).toList();

    double[] scores = samples.features().stream().mapToDouble(start::predict).toArray();
    double agreement = Agreement.plcc(scores, samples.scores());
    ScoreScale own = ScoreScale.standard(scores);
    errors = ScoreScale.standard(samples.scores()).toTargets(samples.scores());
    Arrays.setAll(
        errors,
        i ->
            own.toScore(errors[i] / (agreement > LEAST_AGREEMENT ? agreement : LEAST_AGREEMENT))
                - scores[i]);

    double weight =
        Math.sqrt(
            STEADINESS
                * samples.size()
                / samples.ladders().stream().mapToInt(ladder -> ladder.size() - 1).sum());
    for (List<float[]> ladder : samples.ladders()) {
      for (float[] rung : ladder.subList(1, ladder.size())) {
        float[] step = scaling.apply(rung);
        Vectors.addScaled(step, -1, scaling.apply(ladder.get(0)));
        Vectors.scale(step, weight);
        steps.add(step);
      }
    }
  }

  /**
   * Gives the committee itself unless cross-validation shows that a correction helps.
   *
   * @param samples whose higher scores are better
   */
  public static Committee of(Committee start, Samples samples, long seed) {
    Adaptation adaptation = new Adaptation(start, samples);
    List<Split> folds = Split.folds(samples.groups(), FOLDS, new SplittableRandom(seed));
    double best = Double.POSITIVE_INFINITY;
    double surest = 0;
    for (double penalty : PENALTIES) {
      double gain = adaptation.sureGain(folds, penalty);
      if (gain > surest) {
        surest = gain;
        best = penalty;
      }
    }
    return surest > 0 ? adaptation.corrected(best) : start;
  }

  /** The mean fall of the squared error on held-out samples, less its standard error. */
  private double sureGain(List<Split> folds, double penalty) {
    double[] gains = new double[errors.length];
    for (Split fold : folds) {
      float[] weights = weights(fold.train(), penalty);
      for (int i : fold.test()) {
        gains[i] =
            errors[i] * errors[i] - Math.pow(errors[i] - Vectors.dot(weights, rows.get(i)), 2);
      }
    }
    return StatUtils.mean(gains) - Math.sqrt(StatUtils.variance(gains) / gains.length);
  }

  private float[] weights(int[] samples, double penalty) {
    return Ridge.fit(
        Stream.concat(Arrays.stream(samples).mapToObj(rows::get), steps.stream()).toList(),
        Vectors.select(errors, samples),
        penalty);
  }

  private Committee corrected(double penalty) {
    float[] weights = weights(IntStream.range(0, errors.length).toArray(), penalty);
    for (int i = 0; i < weights.length; i++) {
      weights[i] *= scaling.factors()[i];
    }
    return start.plus(weights, -Vectors.dot(weights, scaling.offsets()));
  }
}
