package org.fovea.models.regression;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.fovea.models.file.Parameters;

/** Between ratings and the unit-sized targets that regressors are fitted to. */
public record ScoreScale(float centre, float spread) {
  /** Targets of mean 0 and deviation 1. */
  public static ScoreScale standard(double[] scores) {
    double deviation = Math.sqrt(StatUtils.populationVariance(scores));
    return new ScoreScale((float) StatUtils.mean(scores), deviation > 0 ? (float) deviation : 1);
  }

  public double[] toTargets(double[] scores) {
    return Arrays.stream(scores).map(score -> (score - centre) / spread).toArray();
  }

  public double toScore(double target) {
    return centre + spread * target;
  }

  public void store(Parameters parameters) {
    parameters.put("score-scale", centre, spread);
  }

  public static ScoreScale load(Parameters parameters) {
    float[] values = parameters.get("score-scale");
    return new ScoreScale(values[0], values[1]);
  }
}
