package org.fovea.kernels.cpu;

import java.util.function.IntBinaryOperator;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Filters;
import org.fovea.kernels.WaveletEnergies;

/**
 * Filters that keep every second output: halving and the wavelet level. Columns are filtered first.
 * The row is then split into its even and odd samples, which turns the filter along it into plain
 * shifted loads.
 */
final class Decimation {
  private static final float[] HALVING = Filters.halvingTaps();
  private static final float[] LOW = Filters.lowPassTaps();
  private static final float[] HIGH = Filters.highPassTaps();

  /** A split row starts this many samples before the picture does. */
  private static final int MARGIN = 4;

  private static final IntBinaryOperator MIRROR = Filters::mirror;
  private static final IntBinaryOperator REFLECT = Filters::reflect;

  private Decimation() {}

  static FloatPlane halve(Loops loops, Bands bands, FloatPlane in, FloatPlane out) {
    bands.forEach(
        out.height(),
        (first, end) -> {
          for (int y = first; y < end; y++) {
            float[] split =
                filterColumns(loops, in, 2 * y - 3, HALVING, in.width(), in.height(), MIRROR);
            filterRow(loops.rows(), split, in.width(), -3, HALVING, out.samples, out.row(y));
          }
        });
    return out;
  }

  /** Halves a channel that exists only as a ring of the rows in use, which stays in cache. */
  static FloatPlane halve(
      Loops loops, Bands bands, PackedRaster in, Channel channel, FloatPlane out) {
    int width = in.width();
    int pitch = Loops.padded(width);
    int taps = HALVING.length;
    bands.forEach(
        out.height(),
        (first, end) -> {
          float[] ring = Scratch.local().floats(2, taps * pitch);
          int[] starts = Scratch.local().ints(1, taps);
          int made = 2 * first;
          for (int y = first; y < end; y++) {
            for (int t = 0; t < taps; t++) {
              starts[t] = Loops.ALIGNED_START + (2 * y + t) % taps * pitch;
            }
            for (; made < 2 * y + taps; made++) {
              int from = Filters.mirror(made - 3, in.height()) * width;
              loops.rows().channel(in.pixels(), from, channel, ring, starts[made - 2 * y], width);
            }
            float[] split = filterColumns(loops, ring, starts, HALVING, width, MIRROR);
            filterRow(loops.rows(), split, width, -3, HALVING, out.samples, out.row(y));
          }
        });
    return out;
  }

  static WaveletEnergies waveletEnergies(Loops loops, Bands bands, FloatPlane in) {
    WaveletEnergies energies = WaveletEnergies.shapedFor(in);
    if (energies.columns() > 0) {
      bands.forEach(
          energies.rows(),
          (first, end) -> {
            for (int row = first; row < end; row++) {
              cellRow(loops, in, row, energies);
            }
          });
    }
    return energies;
  }

  private static void cellRow(Loops loops, FloatPlane in, int row, WaveletEnergies energies) {
    int cell = WaveletEnergies.CELL;
    int width = in.width() / 2 * 2;
    int height = in.height() / 2 * 2;
    int pitch = Loops.padded(width / 2);
    float[] details = Scratch.local().floats(2, 3 * cell * pitch);
    RowLoops rows = loops.rows();
    for (int i = 0; i < cell; i++) {
      int y = 2 * (row * cell + i);
      float[] split = filterColumns(loops, in, y - 4, LOW, width, height, REFLECT);
      filterRow(rows, split, width, -2, HIGH, details, i * pitch);
      split = filterColumns(loops, in, y - 2, HIGH, width, height, REFLECT);
      filterRow(rows, split, width, -4, LOW, details, (cell + i) * pitch);
      filterRow(rows, split, width, -2, HIGH, details, (2 * cell + i) * pitch);
    }
    for (int band = 0; band < 3; band++) {
      float[] magnitudes = Scratch.local().zeros(3, pitch);
      float[] squares = Scratch.local().zeros(4, pitch);
      for (int i = 0; i < cell; i++) {
        loops
            .statistics()
            .addMoments(details, (band * cell + i) * pitch, magnitudes, squares, width / 2);
      }
      float[] out = band == 0 ? energies.x() : band == 1 ? energies.y() : energies.xy();
      for (int column = 0; column < energies.columns(); column++) {
        int x = column * cell;
        out[row * energies.columns() + column] =
            squares[x] + squares[x + 1] + (squares[x + 2] + squares[x + 3]);
      }
    }
  }

  /** Filters down the columns from row {@code top}; returns the even samples, then the odd ones. */
  private static float[] filterColumns(
      Loops loops,
      FloatPlane in,
      int top,
      float[] taps,
      int width,
      int height,
      IntBinaryOperator border) {
    int[] starts = Scratch.local().ints(0, taps.length);
    for (int t = 0; t < taps.length; t++) {
      starts[t] = in.row(border.applyAsInt(top + t, height));
    }
    return filterColumns(loops, in.samples, starts, taps, width, border);
  }

  private static float[] filterColumns(
      Loops loops, float[] in, int[] starts, float[] taps, int width, IntBinaryOperator border) {
    Scratch scratch = Scratch.local();
    float[] line = scratch.floats(0, 2 * half(width));
    loops.rows().weightedSum(in, starts, taps, line, MARGIN, width);
    for (int i = 0; i < MARGIN; i++) {
      line[i] = line[MARGIN + border.applyAsInt(i - MARGIN, width)];
      line[MARGIN + width + i] = line[MARGIN + border.applyAsInt(width + i, width)];
    }
    int half = half(width);
    float[] split = scratch.floats(1, 2 * half);
    loops.pairs().split(line, split, half, half);
    return split;
  }

  /** Output i takes the taps from input 2i + {@code left} on. */
  private static void filterRow(
      RowLoops loops, float[] split, int width, int left, float[] taps, float[] out, int to) {
    int[] starts = Scratch.local().ints(0, taps.length);
    for (int t = 0; t < taps.length; t++) {
      int position = MARGIN + left + t;
      starts[t] = position % 2 * half(width) + position / 2;
    }
    loops.weightedSum(split, starts, taps, out, to, (width + 1) / 2);
  }

  private static int half(int width) {
    return Loops.padded((width + 1) / 2 + MARGIN);
  }
}
