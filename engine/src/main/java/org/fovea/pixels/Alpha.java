package org.fovea.pixels;

import org.fovea.Picture;

/** Transparency is judged as a viewer shows it: over white. */
public final class Alpha {
  private Alpha() {}

  public static int overWhite(int rgb, int alpha) {
    return Picture.overWhite(rgb, alpha);
  }

  /** The same for colours that were already multiplied by their alpha. */
  public static int premultipliedOverWhite(int rgb, int alpha) {
    int blended = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      blended |= Math.min(255, (rgb >> shift & 255) + 255 - alpha) << shift;
    }
    return blended;
  }
}
