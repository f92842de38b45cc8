package org.fovea.kernels.cpu;

import org.fovea.kernels.StepProfiles;
import org.fovea.kernels.TileStatistic;
import org.fovea.kernels.Tiles;

/** Tile statistics and step profiles: both sum down columns in vectors, then across in order. */
final class Texture {
  private Texture() {}

  static Tiles tiles(StatisticLoops loops, Bands bands, FloatPlane in, int side) {
    Tiles tiles = Tiles.shapedFor(in, side);
    bands
        .strips()
        .forEach(
            tiles.rows(),
            row -> {
              float[] columns = Scratch.local().floats(0, TileStatistic.COUNT * in.pitch);
              int from = in.row(1 + row * side) + 1;
              loops.tileColumns(in.samples, from, in.pitch, side, columns, tiles.columns() * side);
              poolColumns(columns, in.pitch, side, tiles, row);
            });
    return tiles;
  }

  private static void poolColumns(float[] columns, int pitch, int side, Tiles tiles, int row) {
    float[] out = tiles.values();
    float share = 1f / (side * side);
    for (int statistic = 0; statistic < TileStatistic.COUNT; statistic++) {
      int to = statistic * tiles.count() + row * tiles.columns();
      for (int tile = 0; tile < tiles.columns(); tile++) {
        int at = statistic * pitch + tile * side;
        if (statistic < TileStatistic.MEANS) {
          out[to + tile] = (sum8(columns, at) + (side == 8 ? 0 : sum8(columns, at + 8))) * share;
        } else {
          out[to + tile] =
              extreme(columns, at, side, statistic == TileStatistic.MIN.ordinal() ? -1 : 1);
        }
      }
    }
  }

  private static float sum8(float[] v, int at) {
    return v[at]
        + v[at + 1]
        + (v[at + 2] + v[at + 3])
        + (v[at + 4] + v[at + 5] + (v[at + 6] + v[at + 7]));
  }

  /** Compares as integers that sort like the floats, since a float comparison here would branch. */
  private static float extreme(float[] values, int at, int count, int sign) {
    int best = Integer.MIN_VALUE;
    for (int i = at; i < at + count; i++) {
      best = Math.max(best, sortable(Float.floatToRawIntBits(values[i] * sign)));
    }
    return Float.intBitsToFloat(sortable(best)) * sign;
  }

  private static int sortable(int bits) {
    return bits ^ (bits >> 31 >>> 1);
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
