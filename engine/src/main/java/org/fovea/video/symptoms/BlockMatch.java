package org.fovea.video.symptoms;

/**
 * Block matching between two {@link Sketch}es: how much of their difference no motion explains. The
 * margins are left out, since bars and overlays outlast a cut.
 */
public final class BlockMatch {
  /** A block's sides, and how far it is looked for, in patches. */
  private static final int WIDE = 12;

  private static final int HIGH = 8;
  private static final int REACH_X = 8;
  private static final int REACH_Y = 6;

  /** A variance of gray levels under which a block shows nothing to follow. */
  private static final double EVEN = 12;

  private BlockMatch() {}

  /** From 0 for one view, however it has moved, to about 0.5 for unrelated ones. */
  public static double mismatch(Sketch before, Sketch now) {
    int[] earlier = before.grays();
    int[] later = now.grays();
    double unexplained = 0;
    double weights = Double.MIN_NORMAL;
    for (int top = REACH_Y; top + HIGH + REACH_Y <= Sketch.ROWS; top += HIGH) {
      for (int left = REACH_X; left + WIDE + REACH_X <= Sketch.COLUMNS; left += WIDE) {
        int corner = top * Sketch.COLUMNS + left;
        double spread = variance(earlier, corner) + variance(later, corner);
        double weight = spread / (spread + EVEN);
        unexplained += weight * Math.min(1, search(earlier, later, corner) / (spread + EVEN));
        weights += weight;
      }
    }
    return unexplained / weights;
  }

  /** Tries every second shift, and then those around the best. */
  private static double search(int[] earlier, int[] later, int corner) {
    double least = Double.POSITIVE_INFINITY;
    int bestX = 0;
    int bestY = 0;
    for (int stride = 2; stride > 0; stride--) {
      int left = stride > 1 ? -REACH_X : Math.max(-REACH_X, bestX - 1);
      int right = stride > 1 ? REACH_X : Math.min(REACH_X, bestX + 1);
      int top = stride > 1 ? -REACH_Y : Math.max(-REACH_Y, bestY - 1);
      int bottom = stride > 1 ? REACH_Y : Math.min(REACH_Y, bestY + 1);
      for (int y = top; y <= bottom; y += stride) {
        for (int x = left; x <= right; x += stride) {
          double residual = variance(later, corner, earlier, y * Sketch.COLUMNS + x, 1);
          if (residual < least) {
            least = residual;
            bestX = x;
            bestY = y;
          }
        }
      }
    }
    return least;
  }

  private static double variance(int[] grays, int corner) {
    return variance(grays, corner, grays, 0, 0);
  }

  /** Of a block, less so many times a shifted one. */
  private static double variance(int[] grays, int corner, int[] others, int shift, int times) {
    int sum = 0;
    int squares = 0;
    for (int row = corner; row < corner + HIGH * Sketch.COLUMNS; row += Sketch.COLUMNS) {
      for (int at = row; at < row + WIDE; at++) {
        int difference = grays[at] - times * others[at + shift];
        sum += difference;
        squares += difference * difference;
      }
    }
    double mean = (double) sum / (WIDE * HIGH);
    return (double) squares / (WIDE * HIGH) - mean * mean;
  }
}
