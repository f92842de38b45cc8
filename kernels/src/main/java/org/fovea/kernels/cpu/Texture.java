package org.fovea.kernels.cpu;

import org.fovea.kernels.StepProfiles;
import org.fovea.kernels.TileStatistic;
import org.fovea.kernels.Tiles;

/** Tile statistics and step profiles: both sum down columns first, and then across. */
final class Texture {
  private Texture() {}

  /** One of the {@link PairLoops} that make two samples one. */
  private interface Join {
    void run(float[] in, int from, float[] out, int to, int count);
  }

  static Tiles tiles(Loops loops, Bands bands, FloatPlane in, int side) {
    Tiles tiles = Tiles.shapedFor(in, side);
    bands
        .strips()
        .forEach(
            tiles.rows(),
            row -> {
              float[] columns = Scratch.local().floats(0, TileStatistic.COUNT * in.pitch);
              int from = in.row(1 + row * side) + 1;
              columns[0] = fetch(in.samples, from, (side + 1) * in.pitch);
              loops
                  .statistics()
                  .tileColumns(in.samples, from, in.pitch, side, columns, tiles.columns() * side);
              poolColumns(loops.pairs(), columns, in.pitch, side, tiles, row);
            });
    return tiles;
  }

  /**
   * Reads one sample of each cache line in order, which the processor can run ahead of. The walks
   * down the columns then find them in cache. The result is only there to keep the reads.
   */
  private static int fetch(float[] samples, int from, int count) {
    int any = 0;
    for (int i = from; i < from + count; i += Loops.MAX_LANES) {
      any |= Float.floatToRawIntBits(samples[i]);
    }
    return any & 1;
  }

  private static void poolColumns(
      PairLoops loops, float[] columns, int pitch, int side, Tiles tiles, int row) {
    int min = TileStatistic.MIN.ordinal();
    pool(loops::sums, columns, 0, TileStatistic.MEANS, pitch, side, tiles, row);
    pool(loops::maxima, columns, TileStatistic.MEANS, min, pitch, side, tiles, row);
    pool(loops::minima, columns, min, min + 1, pitch, side, tiles, row);
  }

  /** Halves the rows of several statistics at once, until each tile has one value left. */
  private static void pool(
      Join join, float[] columns, int first, int end, int pitch, int side, Tiles tiles, int row) {
    int length = (end - first) * pitch;
    float[] joined = Scratch.local().floats(1, length / 2);
    join.run(columns, first * pitch, joined, 0, length / 2);
    for (int width = 4; width <= side; width *= 2) {
      join.run(joined, 0, joined, 0, length / width);
    }
    if (first < TileStatistic.MEANS) {
      scale(joined, 1f / (side * side), length / side);
    }
    for (int statistic = first; statistic < end; statistic++) {
      int to = statistic * tiles.count() + row * tiles.columns();
      System.arraycopy(
          joined, (statistic - first) * pitch / side, tiles.values(), to, tiles.columns());
    }
  }

  private static void scale(float[] values, float factor, int count) {
    for (int i = 0; i < count; i++) {
      values[i] *= factor;
    }
  }

  static StepProfiles stepProfiles(StatisticLoops loops, Bands bands, FloatPlane gray) {
    StepProfiles profiles = StepProfiles.shapedFor(gray);
    int width = gray.width();
    bands.forEach(
        gray.height(),
        (first, end) -> {
          Scratch scratch = Scratch.local();
          float[] across = scratch.zeros(0, width);
          for (int y = first; y < end; y++) {
            loops.addSteps(gray.samples, gray.row(y), 1, across, width - 1);
            if (y + 1 < gray.height()) {
              profiles.rows()[y] = loops.sumSteps(gray.samples, gray.row(y), gray.pitch, width);
            }
          }
          int[] counts = scratch.ints(0, width);
          for (int x = 0; x < width - 1; x++) {
            counts[x] = (int) across[x];
          }
          Bands.addCounts(counts, 0, profiles.columns(), 0, width - 1);
        });
    return profiles;
  }
}
