package org.fovea.kernels;

import java.util.Arrays;

/**
 * A map of each {@link TileStatistic}, one after another, row by row. The grid starts one sample in
 * from the corner and holds only whole tiles whose every sample has all its neighbours.
 */
public record Tiles(int columns, int rows, float[] values) implements TileGrid {
  /** Zeroed maps of the right shape for a plane. */
  public static Tiles shapedFor(Plane plane, int side) {
    int columns = along(plane.width(), side);
    int rows = along(plane.height(), side);
    return new Tiles(columns, rows, new float[TileStatistic.COUNT * columns * rows]);
  }

  /** How many tiles a line of samples holds. */
  public static int along(int length, int side) {
    Shapes.require(side == 8 || side == 16, "a tile has 8 or 16 samples a side");
    return Math.max(0, length - 2) / side;
  }

  /** A copy of one map. */
  public float[] map(TileStatistic statistic) {
    int start = statistic.ordinal() * count();
    return Arrays.copyOfRange(values, start, start + count());
  }
}
