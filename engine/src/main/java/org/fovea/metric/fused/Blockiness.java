package org.fovea.metric.fused;

import java.util.Arrays;
import org.fovea.kernels.StepProfiles;

/** How strongly steps gather on a codec's grid, wherever cropping has put that grid. */
public final class Blockiness {
  private Blockiness() {}

  /**
   * The mean over both directions of how far the strongest phase stands over the typical one: 0 for
   * no grid, and about 1 when its steps are twice the others.
   */
  public static double of(StepProfiles profiles, int period) {
    return (along(profiles.columns(), profiles.rows().length + 1, period)
            + along(profiles.rows(), profiles.columns().length + 1, period))
        / 2;
  }

  private static double along(int[] profile, int samples, int period) {
    double[] phases = new double[period];
    int cycles = profile.length / period;
    for (int i = 0; i < cycles * period; i++) {
      phases[i % period] += (double) profile[i] / samples / cycles;
    }
    Arrays.sort(phases);
    double typical = phases[period / 2];
    // The floor keeps a few stray steps in an almost even picture from counting as a grid.
    return (phases[period - 1] - typical) / (typical + 0.2);
  }
}
