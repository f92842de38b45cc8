package org.fovea.kernels;

/**
 * One way to pool a formula's values over all tiles.
 *
 * @param percents for {@link Kind#BANDS}, where the bands of rank start and end
 */
public record TileSummary(Kind kind, TileFormula formula, int... percents) {
  /** Ranks are found in a histogram with this many bins, from the lowest value to the highest. */
  public static final int BINS = 256;

  /** The least that those bins span. */
  public static final float MIN_SPAN = 1e-6f;

  public static final int MAX_BANDS = 8;

  /** What is taken of the values. pooling.cu has the same order. */
  public enum Kind {
    MEAN,
    /** The standard deviation. */
    DEVIATION,
    /**
     * How much higher they are in the middle, where a picture's subject tends to be. Along each
     * axis, a tile weighs the square of the product of its distances from the two edges.
     */
    CENTRE_EXCESS,
    /**
     * The mean of each band of ranks: the lowest tenth, the highest hundredth, and so on. Unlike
     * percentiles these move smoothly with the tiles, so back ends that differ in rounding agree.
     * The values in one bin of the histogram all count as their mean.
     */
    BANDS
  }

  public TileSummary {
    Shapes.require(
        kind == Kind.BANDS
            ? percents.length >= 2 && percents.length <= MAX_BANDS + 1
            : percents.length == 0,
        "only bands have percents, and there are 1 to 8 of them");
  }

  /** How many numbers it gives. */
  public int size() {
    return kind == Kind.BANDS ? percents.length - 1 : 1;
  }
}
