package org.fovea.pixels;

import java.util.Arrays;
import org.fovea.Picture;
import org.fovea.View;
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
    double factor = viewingFactor(picture);
    return factor == 1 ? picture : scaled(picture, factor);
  }

  static double viewingFactor(Picture picture) {
    return viewingFactor(picture.pixels().length);
  }

  public static double viewingFactor(int pixels) {
    return pixels <= VIEWING_LIMIT ? 1 : Math.sqrt((double) VIEWING_PIXELS / pixels);
  }

  /** How often a square of this side must be halved to have so few pixels. */
  public static double octavesUnder(int pixels, double side) {
    return StrictMath.log(side * side / pixels) / StrictMath.log(4);
  }

  /** The picture scaled, up or down, to fit a screen; itself if it just fits already. */
  public static Picture fitted(Picture picture, View view) {
    double factor = view.scaleFor(picture.width(), picture.height());
    return factor == 1 ? picture : scaled(picture, factor);
  }

  public static Picture scaled(Picture picture, double factor) {
    return OpenCv.resize(
        picture, scaled(picture.width(), factor), scaled(picture.height(), factor));
  }

  public static int scaled(int side, double factor) {
    return (int) Math.max(1, Math.round(side * factor));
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

  /** The pixels where some columns and rows cross. */
  public static Picture sampled(Picture picture, int[] columns, int[] rows) {
    int[] pixels = new int[columns.length * rows.length];
    for (int y = 0; y < rows.length; y++) {
      for (int x = 0; x < columns.length; x++) {
        pixels[y * columns.length + x] = picture.pixels()[rows[y] * picture.width() + columns[x]];
      }
    }
    return Picture.ofRgb(pixels, columns.length, rows.length);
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
