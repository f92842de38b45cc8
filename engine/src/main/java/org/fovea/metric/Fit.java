package org.fovea.metric;

import java.util.Arrays;
import org.fovea.models.regression.Regressor;

/**
 * A trained regressor.
 *
 * @param settings those to score with, which may call for fewer features than training took
 * @param skipped how many of the training features come before the ones that it uses
 */
public record Fit(Settings settings, Regressor regressor, int skipped) {
  /** The score of features as training took them. */
  public double predict(float[] features) {
    return regressor.predict(Arrays.copyOfRange(features, skipped, features.length));
  }
}
