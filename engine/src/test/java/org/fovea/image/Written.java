package org.fovea.image;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.fovea.Picture;
import org.fovea.pixels.Pictures;

/** A file in some layout, and the pixels that it must give. */
record Written(String layout, byte[] file, Picture shown) {
  /** The one picture. Its odd sides leave partial bytes, tiles and interlacing passes. */
  static final Picture SCENE = Pictures.crop(Decoding.base(), 20, 20, 37, 29);

  static final int WIDTH = SCENE.width();
  static final int HEIGHT = SCENE.height();

  /** The nearest that a sample from 0 to {@code peak} comes to a channel of the scene. */
  static long sample(int pixel, int channel, long peak) {
    return Math.round(Decoding.channel(SCENE.pixels()[pixel], channel) * (peak / 255.0));
  }

  /** The scene as samples with this peak hold it, in colour or only its green as gray. */
  static int held(int pixel, boolean gray, long peak) {
    int rgb = 0;
    for (int channel = 0; channel < 3; channel++) {
      rgb = rgb << 8 | (int) Math.round(sample(pixel, gray ? 1 : channel, peak) * 255.0 / peak);
    }
    return rgb;
  }

  /** Where a layout has alpha, these pixels are clear and the rest opaque. */
  static boolean isClear(int pixel) {
    return pixel % 7 == 3;
  }

  /** The colour of a palette's entry. */
  static int entry(int index) {
    return index * 0x3B1F65 + 0x102030 & 0xFFFFFF;
  }

  static Picture picture(IntUnaryOperator pixel, boolean alpha) {
    int[] pixels = new int[WIDTH * HEIGHT];
    Arrays.setAll(pixels, i -> alpha && isClear(i) ? 0xFFFFFF : pixel.applyAsInt(i));
    return Picture.ofRgb(pixels, WIDTH, HEIGHT);
  }
}
