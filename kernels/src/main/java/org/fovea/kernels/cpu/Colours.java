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

  static PackedRaster pack(
      RowLoops loops, Bands bands, FloatPlane red, FloatPlane green, FloatPlane blue) {
    int width = red.width();
    int[] pixels = new int[width * red.height()];
    bands.forEach(
        red.height(),
        (first, end) -> {
          for (int y = first; y < end; y++) {
            loops.pack(
                red.samples, green.samples, blue.samples, red.row(y), pixels, y * width, width);
          }
        });
    return new PackedRaster(pixels, width, red.height());
  }
}
