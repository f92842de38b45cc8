package org.fovea.metric.bqic;

import org.apache.commons.math3.special.Gamma;
import org.fovea.kernels.Moments;

/** Fits the shape of a zero-mean generalised Gaussian by its moments. */
final class GeneralisedGaussian {
  private GeneralisedGaussian() {}

  /** The a in 0.2–10 for which Γ(1/a)Γ(3/a)/Γ(2/a)², which falls with a, is E[z²]/E[|z|]². */
  static double shape(Moments moments) {
    double low = 0.2;
    double high = 10;
    if (moments.meanMagnitude() == 0) {
      return low;
    }
    double target =
        Math.log(moments.meanSquare() / (moments.meanMagnitude() * moments.meanMagnitude()));
    while (high - low > 1e-6) {
      double a = (low + high) / 2;
      if (Gamma.logGamma(1 / a) + Gamma.logGamma(3 / a) - 2 * Gamma.logGamma(2 / a) > target) {
        low = a;
      } else {
        high = a;
      }
    }
    return (low + high) / 2;
  }
}
