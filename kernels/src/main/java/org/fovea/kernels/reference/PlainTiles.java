package org.fovea.kernels.reference;

import java.util.Arrays;
import org.fovea.kernels.TileStatistic;
import org.fovea.kernels.Tiles;

/** The tile statistics, written as their definitions. */
final class PlainTiles {
  private PlainTiles() {}

  static Tiles measure(Grid plane, int side) {
    Tiles tiles = Tiles.shapedFor(plane, side);
    for (TileStatistic statistic : TileStatistic.values()) {
      for (int tile = 0; tile < tiles.count(); tile++) {
        int left = 1 + tile % tiles.columns() * side;
        int top = 1 + tile / tiles.columns() * side;
        Grid terms = Grid.of(side, side, (x, y) -> term(statistic, plane, left + x, top + y));
        double pooled =
            switch (statistic) {
              case PEAK, MAX -> Arrays.stream(terms.samples()).max().orElseThrow();
              case MIN -> Arrays.stream(terms.samples()).min().orElseThrow();
              default -> terms.mean();
            };
        tiles.values()[statistic.ordinal() * tiles.count() + tile] = (float) pooled;
      }
    }
    return tiles;
  }

  private static double term(TileStatistic statistic, Grid g, int x, int y) {
    double here = g.at(x, y);
    double variation = Math.abs(g.at(x + 1, y) - here) + Math.abs(g.at(x, y + 1) - here);
    return switch (statistic) {
      case MEAN, MAX, MIN -> here;
      case STEP_X -> square(g.at(x + 1, y) - here);
      case STEP_Y -> square(g.at(x, y + 1) - here);
      case STEP_FALLING -> square(g.at(x + 1, y + 1) - here);
      case STEP_RISING -> square(g.at(x - 1, y + 1) - here);
      case BEND_X -> square(bend(g, x, y));
      case BEND_Y -> square(g.at(x, y - 1) - 2 * here + g.at(x, y + 1));
      case VARIATION, PEAK -> variation;
      case NOISE -> Math.abs(bend(g, x, y - 1) - 2 * bend(g, x, y) + bend(g, x, y + 1));
      case STILLNESS -> Math.max(0, 1 - variation);
    };
  }

  private static double bend(Grid g, int x, int y) {
    return g.at(x - 1, y) - 2 * g.at(x, y) + g.at(x + 1, y);
  }

  private static double square(double value) {
    return value * value;
  }
}
