package org.fovea.metric.tiles;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.fovea.kernels.TileStatistic;
import org.fovea.kernels.Tiles;

/** The maps of one {@link Tiles}, and ways to combine them tile by tile. */
public final class TileMaps {
  /** A value for each tile. */
  public interface Formula {
    float at(int tile);
  }

  public final float[] mean;
  public final float[] stepX;
  public final float[] stepY;
  public final float[] bendX;
  public final float[] bendY;
  public final float[] noise;
  public final float[] peak;
  public final float[] max;
  public final float[] min;

  public TileMaps(Tiles tiles) {
    mean = tiles.map(TileStatistic.MEAN);
    stepX = tiles.map(TileStatistic.STEP_X);
    stepY = tiles.map(TileStatistic.STEP_Y);
    bendX = tiles.map(TileStatistic.BEND_X);
    bendY = tiles.map(TileStatistic.BEND_Y);
    noise = tiles.map(TileStatistic.NOISE);
    peak = tiles.map(TileStatistic.PEAK);
    max = tiles.map(TileStatistic.MAX);
    min = tiles.map(TileStatistic.MIN);
  }

  /** The mean squared gradient. */
  public float energy(int tile) {
    return stepX[tile] + stepY[tile];
  }

  public float range(int tile) {
    return max[tile] - min[tile];
  }

  public float[] map(Formula formula) {
    float[] map = new float[mean.length];
    for (int tile = 0; tile < map.length; tile++) {
      map[tile] = formula.at(tile);
    }
    return map;
  }

  /** The values of only some tiles. */
  public float[] mapWhere(IntPredicate wanted, Formula formula) {
    float[] values = new float[mean.length];
    int count = 0;
    for (int tile = 0; tile < values.length; tile++) {
      if (wanted.test(tile)) {
        values[count++] = formula.at(tile);
      }
    }
    return Arrays.copyOf(values, count);
  }

  public static double mean(float[] map) {
    double sum = 0;
    for (float value : map) {
      sum += value;
    }
    return sum / map.length;
  }
}
