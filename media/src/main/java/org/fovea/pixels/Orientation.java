package org.fovea.pixels;

import org.fovea.Picture;
import org.fovea.kernels.Turn;

/** One of the eight ways to turn stored pixels upright: transpose, and then flip. */
public record Orientation(boolean transpose, boolean flipX, boolean flipY) {
  public static final Orientation UPRIGHT = new Orientation(false, false, false);

  /** Columns copied at a time, so that a transposition reads whole cache lines. */
  private static final int BLOCK = 64;

  public static Orientation ofExif(int tag) {
    if (tag < 2 || tag > 8) {
      return UPRIGHT;
    }
    int flips = (tag - 1) % 4;
    return new Orientation(tag > 4, flips == 1 || flips == 2, flips >= 2);
  }

  /** The nearest to a container's display matrix, which takes (x, y) to (ax + cy, bx + dy). */
  public static Orientation ofMatrix(int a, int b, int c, int d) {
    return Math.abs(a) >= Math.abs(b)
        ? new Orientation(false, a < 0, d < 0)
        : new Orientation(true, c < 0, b < 0);
  }

  public Picture apply(Picture stored) {
    if (equals(UPRIGHT)) {
      return stored;
    }
    int width = transpose ? stored.height() : stored.width();
    int height = transpose ? stored.width() : stored.height();
    int stepX = transpose ? stored.width() : 1;
    int stepY = transpose ? 1 : stored.width();
    int origin = (flipX ? (width - 1) * stepX : 0) + (flipY ? (height - 1) * stepY : 0);
    stepX = flipX ? -stepX : stepX;
    stepY = flipY ? -stepY : stepY;
    int[] in = stored.pixels();
    int[] out = new int[in.length];
    for (int left = 0; left < width; left += BLOCK) {
      for (int y = 0; y < height; y++) {
        for (int x = left; x < Math.min(width, left + BLOCK); x++) {
          out[y * width + x] = in[origin + y * stepY + x * stepX];
        }
      }
    }
    return Picture.ofRgb(out, width, height);
  }

  public Turn turn() {
    return new Turn(transpose, flipX, flipY);
  }
}
