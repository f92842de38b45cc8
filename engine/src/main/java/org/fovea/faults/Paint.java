package org.fovea.faults;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntBinaryOperator;
import org.fovea.Picture;

/** Ways to make a changed copy of a picture, pixel by pixel. */
final class Paint {
  /** One sample of the copy, from 0 to 255. Channel 0 is blue. */
  interface Sample {
    double at(int x, int y, int channel);
  }

  private Paint() {}

  /** The pixel at a place, or the nearest one inside the picture. */
  static int pixel(Picture picture, int x, int y) {
    int column = Math.max(0, Math.min(picture.width() - 1, x));
    int row = Math.max(0, Math.min(picture.height() - 1, y));
    return picture.pixels()[row * picture.width() + column];
  }

  static int sample(Picture picture, int x, int y, int channel) {
    return pixel(picture, x, y) >> (8 * channel) & 255;
  }

  /** A picture whose pixel at x and y is given. */
  static Picture pixels(int width, int height, IntBinaryOperator pixel) {
    int[] pixels = new int[width * height];
    Arrays.setAll(pixels, i -> pixel.applyAsInt(i % width, i / width));
    return Picture.ofRgb(pixels, width, height);
  }

  static Picture pixels(Picture like, IntBinaryOperator pixel) {
    return pixels(like.width(), like.height(), pixel);
  }

  static Picture samples(Picture like, Sample sample) {
    return pixels(
        like,
        (x, y) ->
            level(sample.at(x, y, 2)) << 16
                | level(sample.at(x, y, 1)) << 8
                | level(sample.at(x, y, 0)));
  }

  static Picture levels(Picture picture, DoubleUnaryOperator curve) {
    double[] table = new double[256];
    Arrays.setAll(table, curve::applyAsDouble);
    return samples(picture, (x, y, channel) -> table[sample(picture, x, y, channel)]);
  }

  private static int level(double value) {
    return Math.max(0, Math.min(255, (int) (value + 0.5)));
  }
}
