package org.fovea.metric.fsi;

import java.util.Arrays;
import java.util.List;
import org.fovea.Picture;
import org.fovea.kernels.Channel;
import org.fovea.pixels.Pictures;

/** Saliency from the signs of a small picture's DCT, by Hou, Harel and Koch; on RGB. */
final class ImageSignature {
  private static final int MAP_SIDE = 64;
  private static final double BLUR = 0.045 * MAP_SIDE;

  private ImageSignature() {}

  /** The small map, from 0 to 1. */
  static Field map(Picture picture) {
    Picture small =
        Pictures.scaled(picture, (double) MAP_SIDE / Math.max(picture.width(), picture.height()));
    int width = small.width();
    int height = small.height();
    float[] sum = new float[width * height];
    for (Channel channel : List.of(Channel.RED, Channel.GREEN, Channel.BLUE)) {
      Field spectrum =
          Field.of(width, height, (x, y) -> channel.of(small.pixels()[y * width + x]))
              .resampled(dct(width, false), dct(height, false));
      float[] back =
          spectrum
              .map((x, y) -> Math.signum(spectrum.at(x, y)))
              .resampled(dct(width, true), dct(height, true))
              .values();
      for (int i = 0; i < sum.length; i++) {
        sum[i] += back[i] * back[i];
      }
    }
    return new Field(width, height, sum)
        .blurred(2 * (int) Math.ceil(2 * BLUR) + 1, BLUR)
        .normalised();
  }

  /** The orthonormal DCT-II, or its inverse. */
  private static Resampler dct(int length, boolean inverse) {
    float[][] weights = new float[length][length];
    for (int k = 0; k < length; k++) {
      for (int i = 0; i < length; i++) {
        double basis =
            Math.sqrt((k == 0 ? 1.0 : 2.0) / length)
                * StrictMath.cos(Math.PI * (i + 0.5) * k / length);
        weights[inverse ? i : k][inverse ? k : i] = (float) basis;
      }
    }
    float[] ones = new float[length];
    Arrays.fill(ones, 1);
    return new Resampler(length, new int[length], weights, ones);
  }
}
