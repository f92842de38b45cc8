package org.fovea.kernels;

/** What {@link Kernels#tiles} measures. The first ten are means over the tile. */
public enum TileStatistic {
  /** The sample. */
  MEAN,
  /** The squared step to the right. */
  STEP_X,
  /** The squared step down. */
  STEP_Y,
  /** The squared step down and to the right. */
  STEP_FALLING,
  /** The squared step down and to the left. */
  STEP_RISING,
  /** The squared second difference along x. */
  BEND_X,
  /** The squared second difference along y. */
  BEND_Y,
  /** |step right| + |step down|. */
  VARIATION,
  /** The magnitude of the second difference along x of that along y, which edges hardly excite. */
  NOISE,
  /** max(0, 1 − variation): the share of samples that equal their neighbours. */
  STILLNESS,
  /** The largest variation. */
  PEAK,
  /** The largest sample. */
  MAX,
  /** The smallest sample. */
  MIN;

  public static final int COUNT = 13;
  public static final int MEANS = 10;
}
