package org.fovea.kernels;

/**
 * Sums of min(|step|, {@link #CAP}) across each boundary between two columns, and between two rows.
 * The cap keeps the scene's own edges from drowning a codec's faint ones.
 */
public record StepProfiles(int[] columns, int[] rows) {
  public static final int CAP = 6;

  /** What the step between two gray levels adds to a profile. */
  public static int capped(float first, float second) {
    return Math.min(CAP, (int) Math.abs(second - first));
  }

  /** Zeroed profiles of the right shape for a plane. */
  public static StepProfiles shapedFor(Plane plane) {
    return new StepProfiles(new int[plane.width() - 1], new int[plane.height() - 1]);
  }
}
