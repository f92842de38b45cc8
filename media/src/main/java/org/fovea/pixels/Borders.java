package org.fovea.pixels;

import org.fovea.Picture;
import org.fovea.kernels.Region;

/**
 * Cuts off plain borders of any colour. Borders come in pairs of one colour, so a white sky or a
 * gray lower half stays in. Feature versions 2 and 3 depend on every number here.
 */
public final class Borders {
  /** How far, in levels, the lines of a border lie from its colour on average. */
  private static final double PLAIN = 2;

  /** The same for the lines next to the picture, in which a codec's ringing lies. */
  private static final double RINGING = 12;

  /** Ringing ends with the codec's block, and two borders may differ by as much. */
  private static final int BLOCK = 16;

  /** No sample of a plain line is further than this from its colour. */
  private static final int STRAY = 32;

  private static final int THINNEST = 2;

  /** What leaves less than this share is a small subject on a plain ground, such as a title. */
  private static final double LEAST_KEPT = 0.2;

  private static final int SMALLEST_SIDE = 16;
  private static final int SAMPLES = 256;

  private Borders() {}

  /** The picture without its borders; itself if it has none. */
  public static Picture cut(Picture picture) {
    return inside(picture).picture;
  }

  /** A picture without its borders, and where it lay in the whole. */
  public record Inside(Picture picture, int left, int top) {
    public Region region() {
      return new Region(left, top, picture.width(), picture.height());
    }
  }

  public static Inside inside(Picture picture) {
    // Borders at the sides may hide others above and below.
    return cut(cut(cut(new Inside(picture, 0, 0), true), false), true);
  }

  private static Inside cut(Inside whole, boolean rows) {
    Picture picture = whole.picture;
    Edge start = new Edge(picture, rows, false);
    Edge end = new Edge(picture, rows, true);
    int first = start.border();
    int last = first < THINNEST ? 0 : end.border();
    if (Math.min(first, last) < THINNEST) {
      return whole;
    }
    if (Math.abs(first - last) > BLOCK) {
      // Either a caption interrupts one border, or the picture's own edge has the other's colour.
      int wider = Math.max(first, last);
      first = start.endsAt(wider) && end.endsAt(wider) ? wider : Math.min(first, last);
      last = first;
    }
    int kept = start.lines - first - last;
    if (kept < Math.max(SMALLEST_SIDE, LEAST_KEPT * start.lines)) {
      return whole;
    }
    return rows
        ? new Inside(
            Pictures.crop(picture, 0, first, picture.width(), kept), whole.left, whole.top + first)
        : new Inside(
            Pictures.crop(picture, first, 0, kept, picture.height()),
            whole.left + first,
            whole.top);
  }

  /** The rows or columns of a picture, counted inward from one side. */
  private static final class Edge {
    private final int[] pixels;
    private final int lines;
    private final int length;
    private final int lineStride;
    private final int sampleStride;
    private final int step;
    private final boolean reversed;

    /** The mean of the first row or column. Both sides are held against it. */
    private final int[] colour = new int[3];

    Edge(Picture picture, boolean rows, boolean reversed) {
      this.reversed = reversed;
      pixels = picture.pixels();
      lines = rows ? picture.height() : picture.width();
      length = rows ? picture.width() : picture.height();
      lineStride = rows ? picture.width() : 1;
      sampleStride = rows ? 1 : picture.width();
      step = length / SAMPLES | 1;
      for (int channel = 0; channel < 3; channel++) {
        int sum = 0;
        for (int i = 0; i < length; i += step) {
          sum += pixels[i * sampleStride] >> (8 * channel) & 255;
        }
        colour[channel] = (sum + samples() / 2) / samples();
      }
    }

    private int samples() {
      return (length + step - 1) / step;
    }

    /** How many lines belong to the border. */
    int border() {
      int plain = 0;
      while (plain < lines - 1 && distance(plain, STRAY) <= PLAIN) {
        plain++;
      }
      for (int line = plain; plain > 0 && line < Math.min(lines - 1, plain + BLOCK); line++) {
        double distance = distance(line, 255);
        if (distance > RINGING) {
          return distance > 3 * distance(line - 1, 255) ? line : plain;
        }
      }
      return plain;
    }

    /** Whether the border's colour gives way to the picture at about this line. */
    boolean endsAt(int line) {
      return line + THINNEST < lines / 2
          && distance(line - THINNEST, 255) <= PLAIN * 2
          && distance(line + THINNEST, 255) > RINGING;
    }

    /** A line's mean distance from the colour; infinite if any sample is over {@code limit}. */
    private double distance(int line, int limit) {
      int from = (reversed ? lines - 1 - line : line) * lineStride;
      int sum = 0;
      for (int i = 0; i < length; i += step) {
        for (int channel = 0; channel < 3; channel++) {
          int off =
              Math.abs((pixels[from + i * sampleStride] >> (8 * channel) & 255) - colour[channel]);
          if (off > limit) {
            return Double.POSITIVE_INFINITY;
          }
          sum += off;
        }
      }
      return sum / (3.0 * samples());
    }
  }
}
