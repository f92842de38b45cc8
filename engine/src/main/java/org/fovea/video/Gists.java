package org.fovea.video;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.fovea.Gist;
import org.fovea.Picture;
import org.fovea.pixels.Pictures;
import org.fovea.video.symptoms.Sketch;

/** Takes the {@link Gist} of a picture. Stored signatures depend on every number here. */
public final class Gists {
  private static final int TILE = 16;

  /** About this many tiles along the shorter side are looked at. */
  private static final int TILES = 24;

  private final Sketch sketch;
  private final DoubleStream.Builder values = DoubleStream.builder();
  private final double[] still;

  public Gists(Picture picture) {
    sketch = Sketch.of(picture);
    addCells(8, 4, sketch::gray);
    addCells(2, 2, patch -> 128 + blue(patch));
    addCells(2, 2, patch -> 128 + red(patch));
    addCells(1, 1, patch -> Math.hypot(blue(patch), red(patch)));
    addDetail(Pictures.mirroredTo(picture, 2 * TILE));
    still = values.build().toArray();
  }

  /** Its gist, after this frame if it is a video's. */
  public Gist after(Optional<Gists> before) {
    byte[] bytes = new byte[Gist.BYTES];
    double motion = logarithmic(before.map(other -> other.sketch.distance(sketch)).orElse(0.0));
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) Math.min(255, Math.round(i < still.length ? still[i] : motion));
    }
    return new Gist(bytes);
  }

  private double blue(int patch) {
    return 0.564 * ((sketch.colours()[patch] & 255) - sketch.gray(patch));
  }

  private double red(int patch) {
    return 0.713 * ((sketch.colours()[patch] >> 16 & 255) - sketch.gray(patch));
  }

  private void addCells(int columns, int rows, IntToDoubleFunction ofPatch) {
    double[] sums = new double[columns * rows];
    for (int patch = 0; patch < Sketch.PATCHES; patch++) {
      int column = patch % Sketch.COLUMNS * columns / Sketch.COLUMNS;
      sums[patch / Sketch.COLUMNS * rows / Sketch.ROWS * columns + column] +=
          ofPatch.applyAsDouble(patch);
    }
    Arrays.stream(sums).forEach(sum -> values.add(sum * sums.length / Sketch.PATCHES));
  }

  /** The steps of the strongest tiles at half size, and the finest detail of the smoothest. */
  private void addDetail(Picture picture) {
    int width = picture.width();
    int stride = Math.max(TILE, Math.min(width, picture.height()) / TILES);
    DoubleStream.Builder edges = DoubleStream.builder();
    DoubleStream.Builder grains = DoubleStream.builder();
    int[] pixels = picture.pixels();
    for (int top = 0; top + TILE + 2 <= picture.height(); top += stride) {
      for (int left = 0; left + TILE + 2 <= width; left += stride) {
        long squares = 0;
        int grain = 0;
        for (int cell = 0; cell < TILE * TILE / 4; cell++) {
          int at = (top + 2 * (cell / (TILE / 2))) * width + left + 2 * (cell % (TILE / 2));
          int own = cell(pixels, at, width, 1);
          int across = cell(pixels, at + 2, width, 1) - own;
          int down = cell(pixels, at + 2 * width, width, 1) - own;
          squares += (long) across * across + (long) down * down;
          grain += Math.abs(cell(pixels, at, width, -1));
        }
        edges.add(Math.sqrt((double) squares) / (2 * TILE));
        grains.add(2.0 * grain / (TILE * TILE));
      }
    }
    values.add(logarithmic(quantile(edges, 0.9)));
    values.add(logarithmic(quantile(grains, 0.15)));
  }

  /** The sum of the green of 2×2 pixels, in which one diagonal has this sign. */
  private static int cell(int[] pixels, int at, int width, int sign) {
    return (pixels[at] >> 8 & 255)
        + (pixels[at + width + 1] >> 8 & 255)
        + sign * ((pixels[at + 1] >> 8 & 255) + (pixels[at + width] >> 8 & 255));
  }

  private static double quantile(DoubleStream.Builder all, double share) {
    double[] sorted = all.build().sorted().toArray();
    return sorted[(int) (share * sorted.length)];
  }

  private static double logarithmic(double levels) {
    return 32 * StrictMath.log1p(4 * levels) / StrictMath.log(2);
  }
}
