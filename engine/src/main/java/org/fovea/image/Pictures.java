package org.fovea.image;

import java.util.Arrays;
import org.fovea.Picture;
import org.fovea.kernels.Filters;

/** Simple operations on whole pictures. */
public final class Pictures {
  /** {@link #atViewingSize} in words, for model cards. */
  public static final String VIEWING_RULE =
      "a picture over 2.25 megapixels is shrunk by area averaging to as many pixels as 1920x1080";

  /** Pictures with more pixels are brought down to {@link #VIEWING_PIXELS}. */
  private static final int VIEWING_LIMIT = 2_250_000;

  private static final int VIEWING_PIXELS = 1920 * 1080;

  private Pictures() {}

  public static boolean isFlat(Picture picture) {
    int[] pixels = picture.pixels();
    for (int pixel : pixels) {
      if (((pixel ^ pixels[0]) & 0xFFFFFF) != 0) {
        return false;
      }
    }
    return true;
  }

  /** The picture as a screen shows it: itself, or shrunk to as many pixels as 1080p has. */
  public static Picture atViewingSize(Picture picture) {
    int pixels = picture.pixels().length;
    return pixels <= VIEWING_LIMIT
        ? picture
        : scaled(picture, Math.sqrt((double) VIEWING_PIXELS / pixels));
  }

  public static Picture scaled(Picture picture, double factor) {
    return OpenCv.resize(
        picture,
        (int) Math.max(1, Math.round(picture.width() * factor)),
        (int) Math.max(1, Math.round(picture.height() * factor)));
  }

  /** Extends a picture to the right and down with its mirror image, until no side is shorter. */
  public static Picture mirroredTo(Picture picture, int side) {
    if (Math.min(picture.width(), picture.height()) >= side) {
      return picture;
    }
    int width = Math.max(side, picture.width());
    int[] pixels = new int[width * Math.max(side, picture.height())];
    Arrays.setAll(
        pixels,
        i ->
            picture
                .pixels()[
                Filters.mirror(i / width, picture.height()) * picture.width()
                    + Filters.mirror(i % width, picture.width())]);
    return Picture.ofRgb(pixels, width, pixels.length / width);
  }

  public static Picture crop(Picture picture, int left, int top, int width, int height) {
    if (width == picture.width() && height == picture.height()) {
      return picture;
    }
    int[] pixels = new int[width * height];
    for (int y = 0; y < height; y++) {
      System.arraycopy(
          picture.pixels(), (top + y) * picture.width() + left, pixels, y * width, width);
    }
    return Picture.ofRgb(pixels, width, height);
  }
}
