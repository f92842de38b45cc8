package org.fovea.models.regression;

import org.fovea.models.file.Parameters;

/** Support vector regression with a Gaussian kernel; {@link SvrSearch} fits it. */
public record Svr(
    Scaling scaling, ScoreScale scale, float gamma, float[] vectors, float[] weights, float bias)
    implements Regressor {
  @Override
  public double predict(float[] features) {
    float[] x = scaling.apply(features);
    double sum = bias;
    for (int k = 0; k < weights.length; k++) {
      double distance = 0;
      for (int i = 0; i < x.length; i++) {
        float difference = x[i] - vectors[k * x.length + i];
        distance += difference * difference;
      }
      sum += weights[k] * StrictMath.exp(-gamma * distance);
    }
    return scale.toScore(sum);
  }

  @Override
  public void store(Parameters parameters) {
    scaling.store(parameters);
    scale.store(parameters);
    parameters.put("gamma", gamma);
    parameters.put("vectors", vectors);
    parameters.put("weights", weights);
    parameters.put("bias", bias);
  }

  public static Svr load(Parameters parameters) {
    return new Svr(
        Scaling.load(parameters),
        ScoreScale.load(parameters),
        parameters.scalar("gamma"),
        parameters.get("vectors"),
        parameters.get("weights"),
        parameters.scalar("bias"));
  }
}
