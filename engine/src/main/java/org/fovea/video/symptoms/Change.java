package org.fovea.video.symptoms;

import java.util.Arrays;

/**
 * How far a frame is from the one before, in gray levels: the deviation of their difference within
 * each cell of 2×2 patches. A shift of a whole cell's level does not count, as encoders make those
 * in a still. Nor does a clock, a ticker or a subtitle that changes on its own.
 *
 * @param peak in the cell that changed most
 * @param mean over the cells
 */
public record Change(double peak, double mean) {
  public static final Change TOTAL = new Change(255, 255);

  private static final int SIDE = 2 * Sketch.SIDE;
  private static final int SAMPLES = SIDE * SIDE;
  private static final int COLUMNS = Sketch.WIDTH / SIDE;
  private static final int ROWS = Sketch.HEIGHT / SIDE;

  /** The rows of cells above and below the middle, and the columns of a corner. */
  private static final int TOP = 4;

  private static final int BOTTOM = 5;
  private static final int CORNER = 7;

  /** A cell may hold lettering if it spans this many levels, at the top or bottom and elsewhere. */
  private static final int CONTRAST = 110;

  private static final int CONTRAST_IN_MIDDLE = 190;

  /** A cell with a larger deviation has changed for more than an encoder's reasons. */
  private static final double STIRRED = 4;

  /** More stirred cells than these are the picture's own motion: lines of text, and one clock. */
  private static final int MOST_IN_MARGINS = 3 * COLUMNS;

  private static final int MOST_IN_MIDDLE = 12;

  public static Change between(Sketch before, Sketch now) {
    double[] deviations = new double[COLUMNS * ROWS];
    int margins = 0;
    int middle = 0;
    for (int cell = 0; cell < deviations.length; cell++) {
      deviations[cell] = deviation(before.samples(), now.samples(), corner(cell));
      if (deviations[cell] > STIRRED) {
        margins += inMargin(cell) ? 1 : 0;
        middle += inMargin(cell) ? 0 : 1;
      }
    }
    boolean[] overlaid = new boolean[deviations.length];
    for (int cell = 0; cell < deviations.length; cell++) {
      if (deviations[cell] > STIRRED / 4
          && (inMargin(cell) ? margins <= MOST_IN_MARGINS : middle <= MOST_IN_MIDDLE)
          && mayBeOverlay(before, now, cell)) {
        markAround(overlaid, cell);
      }
    }
    double total = 0;
    double peak = 0;
    for (int cell = 0; cell < deviations.length; cell++) {
      total += overlaid[cell] ? 0 : deviations[cell];
      peak = Math.max(peak, overlaid[cell] ? 0 : deviations[cell]);
    }
    return new Change(peak, total / deviations.length);
  }

  private static boolean mayBeOverlay(Sketch before, Sketch now, int cell) {
    int earlier = span(before.samples(), corner(cell));
    int later = span(now.samples(), corner(cell));
    boolean atSide = Math.min(cell % COLUMNS, COLUMNS - 1 - cell % COLUMNS) < CORNER;
    return inMargin(cell)
        ? Math.max(earlier, later) >= (atSide ? CONTRAST / 2 : CONTRAST)
        : Math.min(earlier, later) >= CONTRAST_IN_MIDDLE;
  }

  private static boolean inMargin(int cell) {
    return cell / COLUMNS < TOP || cell / COLUMNS >= ROWS - BOTTOM;
  }

  private static int corner(int cell) {
    return cell / COLUMNS * SIDE * Sketch.WIDTH + cell % COLUMNS * SIDE;
  }

  /** An encoder disturbs the cells beside those that change. */
  private static void markAround(boolean[] marks, int cell) {
    int row = cell / COLUMNS;
    int left = Math.max(0, cell % COLUMNS - 2);
    int right = Math.min(COLUMNS, cell % COLUMNS + 3);
    for (int near = Math.max(0, row - 1); near <= Math.min(ROWS - 1, row + 1); near++) {
      Arrays.fill(marks, near * COLUMNS + left, near * COLUMNS + right, true);
    }
  }

  private static double deviation(byte[] earlier, byte[] later, int corner) {
    int sum = 0;
    int squares = 0;
    for (int row = corner; row < corner + SIDE * Sketch.WIDTH; row += Sketch.WIDTH) {
      for (int at = row; at < row + SIDE; at++) {
        int difference = (earlier[at] & 255) - (later[at] & 255);
        sum += difference;
        squares += difference * difference;
      }
    }
    return Math.sqrt(SAMPLES * squares - sum * sum) / SAMPLES;
  }

  private static int span(byte[] samples, int corner) {
    int low = 255;
    int high = 0;
    for (int row = corner; row < corner + SIDE * Sketch.WIDTH; row += Sketch.WIDTH) {
      for (int at = row; at < row + SIDE; at++) {
        low = Math.min(low, samples[at] & 255);
        high = Math.max(high, samples[at] & 255);
      }
    }
    return high - low;
  }
}
