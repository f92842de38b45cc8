package org.fovea.kernels;

/**
 * The five histograms of {@link Kernels#neighbourHistograms}, in order. Each has {@link #BINS} bins
 * on (−2, 2]; values outside, and pairs that cross the border, are not counted.
 */
public enum Neighbour {
  /** The coefficient itself. */
  NONE(0, 0),
  RIGHT(1, 0),
  BELOW(0, 1),
  BELOW_RIGHT(1, 1),
  BELOW_LEFT(-1, 1);

  public static final int BINS = 20;
  public static final int BINS_PER_UNIT = 5;
  public static final int TOTAL_BINS = 5 * BINS;

  public final int dx;
  public final int dy;

  Neighbour(int dx, int dy) {
    this.dx = dx;
    this.dy = dy;
  }

  /** How many values a plane of this size offers to the histogram. */
  public long samples(int width, int height) {
    return (long) (width - Math.abs(dx)) * (height - dy);
  }
}
