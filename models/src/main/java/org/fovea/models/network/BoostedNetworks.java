package org.fovea.models.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import org.fovea.models.algebra.Activation;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.models.regression.ScoreScale;

/** Trains the ten boosted networks of Chang, Bi and Chen, section III-C. */
public final class BoostedNetworks {
  private static final int LEARNERS = 10;
  private static final int UNITS = 8;
  private static final int ITERATIONS = 200;

  /** The paper names no regulariser; without one each learner fits its training set's noise. */
  private static final double DECAY = 0.003;

  /** A prediction further off than this share of the ratings' range is a miss. */
  private static final double MISS = 0.1;

  private static final double BOOST = 1.1;

  private BoostedNetworks() {}

  public static Committee fit(Samples samples, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Scaling scaling = Scaling.range(samples.features(), Scaling.Compression.LOG, -1, 1);
    ScoreScale scale = ScoreScale.standard(samples.scores());
    Matrix inputs = scaling.apply(samples.features());
    double[] targets = scale.toTargets(samples.scores());
    DoubleSummaryStatistics range = Arrays.stream(targets).summaryStatistics();
    Matrix column = new Matrix(targets.length, 1, Vectors.toFloats(targets));

    double[] weights = new double[targets.length];
    Arrays.fill(weights, 1.0 / targets.length);
    List<Network> members = new ArrayList<>();
    float[] votes = new float[LEARNERS];
    for (int learner = 0; learner < LEARNERS; learner++) {
      Network network =
          new Network(
              List.of(
                  Layer.random(inputs.columns(), UNITS, Activation.TANH, random),
                  Layer.random(UNITS, UNITS, Activation.GAUSSIAN, random),
                  Layer.random(UNITS, 1, Activation.LINEAR, random)));
      Objective.of(network, inputs, Loss.squared(column, weights), DECAY).minimise(ITERATIONS);
      double missed = 0;
      for (int i = 0; i < targets.length; i++) {
        if (Math.abs(network.predict(inputs.row(i)) - targets[i])
            > MISS * (range.getMax() - range.getMin())) {
          missed += weights[i];
          weights[i] *= BOOST;
        }
      }
      double total = Arrays.stream(weights).sum();
      Arrays.setAll(weights, i -> weights[i] / total);
      members.add(network);
      // Equation 12.
      votes[learner] = Activation.SIGMOID.apply((float) (Math.abs(1 - missed) - 0.5));
    }
    return new Committee(scaling, scale, members, votes);
  }
}
