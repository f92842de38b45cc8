package org.fovea.kernels.cpu;

import org.fovea.kernels.Channel;

/** Between packed pixels and planes. */
final class Colours {
  private Colours() {}

  static FloatPlane gray(RowLoops loops, Bands bands, PackedRaster in, FloatPlane out) {
    bands.forEach(
        in.height(),
        (first, end) -> {
          for (int y = first; y < end; y++) {
            loops.gray(in.pixels(), y * in.width(), out.samples, out.row(y), in.width());
          }
        });
    return out;
  }

  static FloatPlane channel(
      RowLoops loops, Bands bands, PackedRaster in, Channel channel, FloatPlane out) {
    bands.forEach(
        in.height(),
        (first, end) -> {
          for (int y = first; y < end; y++) {
            loops.channel(
                in.pixels(), y * in.width(), channel, out.samples, out.row(y), in.width());
          }
        });
    return out;
  }

  static PackedRaster pack(Bands bands, FloatPlane red, FloatPlane green, FloatPlane blue) {
    int width = red.width();
    int[] pixels = new int[width * red.height()];
    bands.forEach(
        red.height(),
        (first, end) -> {
          for (int y = first; y < end; y++) {
            for (int x = 0; x < width; x++) {
              int at = red.row(y) + x;
              pixels[y * width + x] =
                  level(red.samples[at]) << 16
                      | level(green.samples[at]) << 8
                      | level(blue.samples[at]);
            }
          }
        });
    return new PackedRaster(pixels, width, red.height());
  }

  private static int level(float sample) {
    return Math.max(0, Math.min(255, (int) (sample + 0.5)));
  }
}
