package org.fovea.kernels;

/** How a residual becomes a whole number from −255 to 255, which is counted at index + 255. */
public enum Binning {
  /** The nearest; halves go away from zero. */
  NEAREST,
  /** The next below. */
  FLOOR;

  public static final int ZERO = 255;
  public static final int COUNT = 2 * ZERO + 1;

  /** A perfect prediction misses by rounding error, which must not tip it into bin −1. */
  public static final float FLOOR_SLACK = 1f / 1024;

  /** The index that counts a residual. */
  public int index(float residual) {
    float held = residual > ZERO ? ZERO : residual < -ZERO ? -ZERO : residual;
    if (this == FLOOR) {
      return (int) (held + (double) (ZERO + FLOOR_SLACK));
    }
    return ZERO + (int) (held + (double) Math.copySign(0.5f, held));
  }
}
