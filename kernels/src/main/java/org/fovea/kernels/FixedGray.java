package org.fovea.kernels;

/**
 * The gray formula in 32-bit integers, equal to the double-precision one for all 2²⁴ colours.
 * Single precision is not enough for that, so each weight is split into two 22-bit halves.
 */
public final class FixedGray {
  public static final int BITS = 22;
  public static final int HALF = 1 << (BITS - 1);

  public static final long RED = (long) (Filters.GRAY_RED * (1L << (2 * BITS)));
  public static final long GREEN = (long) (Filters.GRAY_GREEN * (1L << (2 * BITS)));
  public static final long BLUE = (long) (Filters.GRAY_BLUE * (1L << (2 * BITS)));

  public static final int RED_HIGH = (int) (RED >> BITS);
  public static final int GREEN_HIGH = (int) (GREEN >> BITS);
  public static final int BLUE_HIGH = (int) (BLUE >> BITS);
  public static final int RED_LOW = (int) (RED % (1 << BITS));
  public static final int GREEN_LOW = (int) (GREEN % (1 << BITS));
  public static final int BLUE_LOW = (int) (BLUE % (1 << BITS));

  private FixedGray() {}

  /** The gray level of 0xRRGGBB. */
  public static int of(int pixel) {
    long sum = RED * (pixel >> 16 & 255) + GREEN * (pixel >> 8 & 255) + BLUE * (pixel & 255);
    return (int) ((sum >> BITS) + HALF) >> BITS;
  }
}
