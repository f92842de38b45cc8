package org.fovea.video;

import java.util.Arrays;
import org.fovea.Picture;

/**
 * How far a frame is from the one before, in gray levels: the deviation of their difference within
 * each block. A shift of a whole block's level does not count, as encoders make those in a still.
 *
 * @param peak in the block that changed most
 * @param mean over the blocks
 */
record Change(double peak, double mean) {
  static final Change TOTAL = new Change(255, 255);

  private static final int BLOCK = 16;

  /** One row in this many is compared, which still leaves 64 samples in a block. */
  private static final int ROW_STEP = 4;

  private static final int SAMPLES = BLOCK * BLOCK / ROW_STEP;

  static Change between(Picture before, Picture now) {
    int width = now.width();
    if (before.width() != width
        || before.height() != now.height()
        || Math.min(width, now.height()) < BLOCK) {
      return TOTAL;
    }
    int[] sums = new int[width];
    int[] squares = new int[width];
    int[] earlier = new int[width];
    int[] later = new int[width];
    double total = 0;
    double peak = 0;
    for (int top = 0; top + BLOCK <= now.height(); top += BLOCK) {
      Arrays.fill(sums, 0);
      Arrays.fill(squares, 0);
      for (int y = top + 1; y < top + BLOCK; y += ROW_STEP) {
        // The JIT vectorises a loop only if its arrays share one index.
        System.arraycopy(before.pixels(), y * width, earlier, 0, width);
        System.arraycopy(now.pixels(), y * width, later, 0, width);
        accumulate(earlier, later, sums, squares);
      }
      for (int left = 0; left + BLOCK <= width; left += BLOCK) {
        double deviation = deviation(sums, squares, left);
        total += deviation;
        peak = Math.max(peak, deviation);
      }
    }
    int blocks = (width / BLOCK) * (now.height() / BLOCK);
    return new Change(peak, total / blocks);
  }

  /** Green stands in for gray. */
  private static void accumulate(int[] earlier, int[] later, int[] sums, int[] squares) {
    for (int x = 0; x < sums.length; x++) {
      int difference = (earlier[x] >> 8 & 255) - (later[x] >> 8 & 255);
      sums[x] += difference;
      squares[x] += difference * difference;
    }
  }

  private static double deviation(int[] sums, int[] squares, int left) {
    int sum = 0;
    int square = 0;
    for (int x = left; x < left + BLOCK; x++) {
      sum += sums[x];
      square += squares[x];
    }
    return Math.sqrt(SAMPLES * square - sum * sum) / SAMPLES;
  }
}
