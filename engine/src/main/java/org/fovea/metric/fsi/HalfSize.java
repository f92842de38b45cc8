package org.fovea.metric.fsi;

import java.util.Arrays;
import org.fovea.Picture;

/**
 * The first step of the GBVS pyramid, as {@link Resampler#pyramid} defines it, for the three
 * channels and their maximum. It is the only one at full size, so it packs two channels in a word.
 */
record HalfSize(Field red, Field green, Field blue, Field intensity) {
  private static final int TAPS = 6;
  private static final int LEAD = 2;

  static HalfSize of(Picture picture) {
    int width = picture.width();
    float[] across = Resampler.pyramid(width).totals();
    float[] down = Resampler.pyramid(picture.height()).totals();
    Field[] fields = new Field[4];
    Arrays.setAll(
        fields, i -> new Field(across.length, down.length, new float[across.length * down.length]));
    int[] row = new int[width];
    int[][] redBlue = new int[TAPS][width];
    int[][] maxGreen = new int[TAPS][width];
    long[] wide = new long[width + TAPS];
    int read = -LEAD;
    for (int y = 0; y < down.length; y++) {
      for (; read < 2 * y - LEAD + TAPS; read++) {
        if (read >= 0 && read < picture.height()) {
          System.arraycopy(picture.pixels(), read * width, row, 0, width);
        } else {
          Arrays.fill(row, 0);
        }
        split(row, redBlue[(read + LEAD) % TAPS], maxGreen[(read + LEAD) % TAPS]);
      }
      sumDown(redBlue, 2 * y, row);
      sumAcross(
          row, wide, across, down[y], fields[0].values(), fields[2].values(), y * across.length);
      sumDown(maxGreen, 2 * y, row);
      sumAcross(
          row, wide, across, down[y], fields[3].values(), fields[1].values(), y * across.length);
    }
    return new HalfSize(fields[0], fields[1], fields[2], fields[3]);
  }

  private static void split(int[] row, int[] redBlue, int[] maxGreen) {
    for (int x = 0; x < row.length; x++) {
      redBlue[x] = row[x] & 0xFF00FF;
    }
    // In short loops of plain arithmetic, which are what the JIT vectorises.
    for (int x = 0; x < row.length; x++) {
      maxGreen[x] = larger(row[x] >> 16 & 255, row[x] & 255);
    }
    for (int x = 0; x < row.length; x++) {
      int green = row[x] >> 8 & 255;
      maxGreen[x] = larger(maxGreen[x], green) << 16 | green;
    }
  }

  private static int larger(int a, int b) {
    int excess = a - b;
    return a - (excess & excess >> 31);
  }

  private static void sumDown(int[][] ring, int first, int[] sums) {
    Arrays.fill(sums, 0);
    addPair(ring[first % TAPS], ring[(first + 5) % TAPS], 1, sums);
    addPair(ring[(first + 1) % TAPS], ring[(first + 4) % TAPS], 5, sums);
    addPair(ring[(first + 2) % TAPS], ring[(first + 3) % TAPS], 10, sums);
  }

  private static void addPair(int[] a, int[] b, int weight, int[] sums) {
    for (int x = 0; x < sums.length; x++) {
      sums[x] += weight * (a[x] + b[x]);
    }
  }

  /** The second pass would overflow 16 bits, so the pairs move to longs. */
  private static void sumAcross(
      int[] sums, long[] wide, float[] across, float down, float[] upper, float[] lower, int to) {
    for (int x = 0; x < sums.length; x++) {
      wide[x + LEAD] = (long) (sums[x] >> 16) << 32 | (sums[x] & 0xFFFF);
    }
    for (int x = 0; x < across.length; x++) {
      int at = 2 * x;
      long sum =
          wide[at]
              + wide[at + 5]
              + 5 * (wide[at + 1] + wide[at + 4])
              + 10 * (wide[at + 2] + wide[at + 3]);
      float total = across[x] * down;
      upper[to + x] = (int) (sum >> 32) / total;
      lower[to + x] = (int) sum / total;
    }
  }
}
