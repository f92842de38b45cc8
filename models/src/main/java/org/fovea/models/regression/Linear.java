package org.fovea.models.regression;

import org.fovea.models.algebra.Vectors;
import org.fovea.models.file.Parameters;

/** A weighted sum of the features. */
public record Linear(float[] weights, float bias) implements Regressor {
  @Override
  public double predict(float[] features) {
    return bias + Vectors.dot(weights, features);
  }

  @Override
  public void store(Parameters parameters) {
    parameters.put("weights", weights);
    parameters.put("bias", bias);
  }

  public static Linear load(Parameters parameters) {
    return new Linear(parameters.get("weights"), parameters.scalar("bias"));
  }
}
