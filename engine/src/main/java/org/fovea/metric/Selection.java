package org.fovea.metric;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Finds the k-th largest of many floats in three passes, by their bits. */
public final class Selection {
  private static final int BITS = 11;
  private static final int SAMPLES = 4096;

  /** Four deviations of a rank within the sample. */
  private static final int MARGIN = 128;

  private Selection() {}

  /** The value at {@code rank}, counting from 1 for the largest. */
  public static float kthLargest(float[] values, int rank) {
    if (values.length < SAMPLES * SAMPLES / 64) {
      return byDigits(values, rank);
    }
    // A sample brackets the answer, so that one pass leaves few candidates.
    float[] sample = new float[SAMPLES];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < SAMPLES; i++) {
      sample[i] = values[random.nextInt(values.length)];
    }
    int expected = (int) ((long) rank * SAMPLES / values.length);
    float high = byDigits(sample, Math.max(1, expected - MARGIN));
    float low = byDigits(sample, Math.min(SAMPLES, expected + MARGIN));
    float[] between = new float[values.length / 8];
    int above = 0;
    int count = 0;
    for (float value : values) {
      if (value > high) {
        above++;
      } else if (value >= low && count < between.length) {
        between[count++] = value;
      }
    }
    boolean caught = count < between.length && rank > above && rank <= above + count;
    return caught ? byDigits(Arrays.copyOf(between, count), rank - above) : byDigits(values, rank);
  }

  private static float byDigits(float[] values, int rank) {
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
