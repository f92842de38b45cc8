package org.fovea.models.regression;

import org.fovea.models.file.Parameters;

/** A trained map from features to a score. Implementations are immutable. */
public interface Regressor {
  double predict(float[] features);

  /** Writes everything that the class's {@code load} needs. */
  void store(Parameters parameters);
}
