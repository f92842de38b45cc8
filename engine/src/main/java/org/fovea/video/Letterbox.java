package org.fovea.video;

import java.util.function.IntPredicate;
import org.fovea.Picture;
import org.fovea.pixels.Pictures;

/** Cuts off the black bars that fit a picture into a frame of another shape. */
public final class Letterbox {
  /**
   * The mean level of a line in a bar. Next to the picture, a codec's ringing raises it a little.
   */
  private static final int DARK = 4;

  private static final int STEP = 7;

  /** Two bars are rounded to a codec's blocks, so they may differ by this much. */
  private static final int UNEVEN = 16;

  /** The lines next to a bar are darkened by scaling and chroma subsampling. */
  private static final int MARGIN = 2;

  private Letterbox() {}

  /** Bars come in pairs, so a dark sky stays in. */
  public static Picture trim(Picture frame) {
    int width = frame.width();
    int height = frame.height();
    int[] rows = bars(height, y -> isDark(frame, y * width, 1, width));
    int inner = height - rows[0] - rows[1];
    int[] columns = bars(width, x -> isDark(frame, rows[0] * width + x, width, inner));
    return Pictures.crop(frame, columns[0], rows[0], width - columns[0] - columns[1], inner);
  }

  /** The lines to cut from the start and from the end. */
  private static int[] bars(int lines, IntPredicate dark) {
    int first = 0;
    while (first < lines / 2 && dark.test(first)) {
      first++;
    }
    int last = 0;
    while (last < lines / 2 && dark.test(lines - 1 - last)) {
      last++;
    }
    int wider = Math.max(first, last);
    if (Math.min(first, last) < MARGIN) {
      return new int[2];
    }
    if (Math.abs(first - last) > UNEVEN) {
      // Subtitles interrupt one bar, which is dark again where it meets the picture.
      int edge = first > last ? lines - wider + MARGIN : wider - 1 - MARGIN;
      first = dark.test(edge) ? wider : Math.min(first, last);
      last = first;
    }
    // What leaves less than an upright phone video does is a title on black.
    return first + last > lines * 0.72 ? new int[2] : new int[] {first + MARGIN, last + MARGIN};
  }

  private static boolean isDark(Picture frame, int from, int stride, int count) {
    int[] pixels = frame.pixels();
    int sum = 0;
    for (int i = 0; i < count; i += STEP) {
      int pixel = pixels[from + i * stride];
      sum += (pixel >> 16 & 255) + 2 * (pixel >> 8 & 255) + (pixel & 255);
    }
    return sum * STEP <= 4 * DARK * count;
  }
}
