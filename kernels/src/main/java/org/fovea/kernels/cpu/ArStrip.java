package org.fovea.kernels.cpu;

import java.util.Arrays;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Strips;

/**
 * AR prediction down a strip of columns narrow enough to stay in the first-level cache.
 *
 * <p>Each entry of a pixel's normal equations is a 7×7 sum, less its centre, of one of 13 products
 * of the picture with a shifted copy. The sums stay under 2²⁴, so they slide down the strip exactly
 * in single precision, and three rows of them give every system of the middle row.
 */
public final class ArStrip {
  /** Where the data in each buffer starts. */
  public static final int START = Loops.ALIGNED_START;

  /** Pixels predicted in one row. */
  public static final int WIDTH = 96;

  /** Column sums in a row, of which the first is 4 columns left of the strip. */
  public static final int PITCH = WIDTH + Loops.MAX_LANES;

  /** Pixels kept to the left of the strip. A window, a neighbour and a shift reach 6. */
  public static final int MARGIN = 4 + Loops.MAX_LANES;

  public static final int PRODUCTS = 13;

  /** A lower triangle of order 8. */
  public static final int TRIANGLE = 36;

  static final int ORDER = 8;
  private static final int[] DOWN = {-1, -1, -1, 0, 0, 1, 1, 1};
  private static final int[] ACROSS = {-1, 0, 1, -1, 1, -1, 0, 1};
  private static final int REACH = 6;
  private static final int RING = 16;
  private static final int RING_PITCH = PITCH + 2 * Loops.MAX_LANES;
  private static final int HEIGHT = 360;
  private static final int SUMS_LENGTH = START + PRODUCTS * PITCH + Loops.MAX_LANES;

  /** A ring of pixel rows; see {@link #row}. */
  public final float[] pixels = new float[START + RING * RING_PITCH];

  /** For each product, its sums over seven rows. */
  public final float[] columns = new float[SUMS_LENGTH];

  /** The factors of each pixel's matrix; the loops choose the layout. */
  public final float[] factors = new float[START + (TRIANGLE + 10) * WIDTH + 9 * Loops.MAX_LANES];

  public final float[] predictions = new float[START + WIDTH];

  /** For each product, its window sums a row up; the first is 1 column left of the strip. */
  public float[] above = new float[SUMS_LENGTH];

  /** The same for the row being predicted. */
  public float[] here = new float[SUMS_LENGTH];

  /** The same a row down. */
  public float[] below = new float[SUMS_LENGTH];

  private final PreciseAr precise = new PreciseAr();

  ArStrip() {}

  /** Where the pixel row {@code y} lies in the ring, from {@link #START}. */
  public static int row(int y) {
    return (y & (RING - 1)) * RING_PITCH;
  }

  /**
   * Where the partners of row {@code y}'s first column sum lie in the ring. Product 5·down + across
   * pairs a pixel with the one that many rows and columns on.
   */
  public static int partner(int y, int product) {
    int down = (product + 2) / 5;
    return row(y + down) + MARGIN - 4 + product - 5 * down;
  }

  /** Neighbour {@code i} of pixel {@code x}, in reading order. */
  float neighbour(int row, int x, int i) {
    return pixels[START + row(row + DOWN[i]) + MARGIN + x + ACROSS[i]];
  }

  /** An entry of the normal matrix, for j ≤ i. */
  float normal(int x, int i, int j) {
    return sum(DOWN[j], x + ACROSS[j], DOWN[i] - DOWN[j], ACROSS[i] - ACROSS[j]);
  }

  /** An entry of the right-hand side. */
  float target(int x, int i) {
    return i < ORDER / 2
        ? sum(DOWN[i], x + ACROSS[i], -DOWN[i], -ACROSS[i])
        : sum(0, x, DOWN[i], ACROSS[i]);
  }

  private float sum(int row, int x, int down, int across) {
    float[] sums = row < 0 ? above : row == 0 ? here : below;
    return sums[START + (5 * down + across) * PITCH + 1 + x];
  }

  static FloatPlane predict(ArLoops loops, Strips strips, FloatPlane gray, FloatPlane out) {
    int across = (gray.width() + WIDTH - 1) / WIDTH;
    int down = (gray.height() + HEIGHT - 1) / HEIGHT;
    strips.forEach(
        across * down,
        i -> Scratch.local().ar.run(loops, gray, i % across * WIDTH, i / across * HEIGHT, out));
    return out;
  }

  private void run(ArLoops loops, FloatPlane gray, int left, int top, FloatPlane out) {
    int count = Math.min(WIDTH, gray.width() - left);
    int end = Math.min(top + HEIGHT, gray.height());
    // Rows that leave the window before it is full read as zeros.
    Arrays.fill(pixels, 0);
    Arrays.fill(columns, 0);
    load(gray, left, top - 4);
    load(gray, left, top - 3);
    for (int y = top - 8; y < end; y++) {
      load(gray, left, y + 6);
      loops.slide(this, y + 4, y - 3);
      if (y >= top - 2) {
        float[] oldest = above;
        above = here;
        here = below;
        below = oldest;
        loops.box(this, y + 1);
      }
      if (y >= top) {
        if (loops.solve(this, y, count)) {
          refine(y, count);
        }
        System.arraycopy(predictions, START, out.samples, out.row(y) + left, count);
      }
    }
  }

  private void refine(int row, int count) {
    for (int x = 0; x < count; x++) {
      if (Float.isNaN(predictions[START + x])) {
        predictions[START + x] = precise.predict(this, row, x);
      }
    }
  }

  private void load(FloatPlane gray, int left, int y) {
    int from = gray.row(Filters.mirror(y, gray.height()));
    int to = START + row(y) + MARGIN - left;
    int first = Math.max(0, left - REACH);
    int end = Math.min(gray.width(), left + WIDTH + REACH);
    System.arraycopy(gray.samples, from + first, pixels, to + first, end - first);
    for (int x = left - REACH; x < first; x++) {
      pixels[to + x] = gray.samples[from + Filters.mirror(x, gray.width())];
    }
    for (int x = end; x < Math.min(gray.width(), left + WIDTH) + REACH; x++) {
      pixels[to + x] = gray.samples[from + Filters.mirror(x, gray.width())];
    }
  }
}
