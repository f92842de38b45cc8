package org.fovea.metric;

import java.util.Arrays;

/** Finds the k-th largest of many floats in three passes, by their bits. */
public final class Selection {
  private static final int BITS = 11;

  private Selection() {}

  /** The value at {@code rank}, counting from 1 for the largest. */
  public static float kthLargest(float[] values, int rank) {
    int[] counts = new int[1 << BITS];
    int left = rank;
    int known = 0;
    int prefix = 0;
    for (int shift : new int[] {32 - BITS, 32 - 2 * BITS, 0}) {
      Arrays.fill(counts, 0);
      for (float value : values) {
        int bits = Float.floatToRawIntBits(value);
        int key = bits ^ (bits >> 31 | Integer.MIN_VALUE);
        if ((key & known) == prefix) {
          counts[key >>> shift & (counts.length - 1)]++;
        }
      }
      int digit = counts.length - 1;
      while (counts[digit] < left) {
        left -= counts[digit--];
      }
      prefix |= digit << shift;
      known |= (counts.length - 1) << shift;
    }
    return Float.intBitsToFloat(prefix < 0 ? prefix & Integer.MAX_VALUE : ~prefix);
  }
}
