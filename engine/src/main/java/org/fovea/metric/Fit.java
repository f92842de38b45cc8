package org.fovea.metric;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.fovea.Learner;
import org.fovea.models.regression.Regressor;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.models.regression.SvrSearch;

/**
 * A trained regressor.
 *
 * @param settings those to score with, which may call for fewer features than training took
 * @param skipped how many of the training features come before the ones that it uses
 */
public record Fit(Settings settings, Regressor regressor, int skipped) {
  /** The metric's own network, or an SVR on features compressed so, as the settings ask. */
  public static Fit networkOrSvr(
      Settings settings,
      Samples samples,
      long seed,
      BiFunction<Samples, Long, Regressor> network,
      Scaling.Compression compression) {
    return new Fit(
        settings,
        settings.learner() == Learner.SVR
            ? SvrSearch.fit(samples, compression, seed)
            : network.apply(samples, seed),
        0);
  }

  /** The score of features as training took them. */
  public double predict(float[] features) {
    return regressor.predict(Arrays.copyOfRange(features, skipped, features.length));
  }
}
