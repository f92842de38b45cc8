package org.fovea.kernels.reference;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fovea.kernels.TileFormula;
import org.fovea.kernels.TileGrid;
import org.fovea.kernels.TilePooling;
import org.fovea.kernels.TileSummary;
import org.fovea.kernels.Tiles;
import org.fovea.kernels.WaveletEnergies;

/** The summaries of tiles, written as their definitions. */
final class PlainPooling {
  private PlainPooling() {}

  static double[] pool(TilePooling pooling, TileGrid... grids) {
    int columns = grids[0].columns();
    return pooling.summaries().stream()
        .flatMapToDouble(
            summary ->
                summarise(
                    summary,
                    Grid.of(
                        columns,
                        grids[0].rows(),
                        (x, y) -> evaluate(summary.formula(), grids, y * columns + x))))
        .toArray();
  }

  private static float evaluate(TileFormula formula, TileGrid[] grids, int tile) {
    float[] stack = new float[formula.depth() + 1];
    int top = -1;
    for (TileFormula.Step step : formula.steps()) {
      top += 1 - step.operation().operands;
      float a = stack[top];
      float b = stack[top + 1];
      stack[top] =
          switch (step.operation()) {
            case STATISTIC ->
                ((Tiles) grids[step.grid()]).values()[step.statistic() * grids[0].count() + tile];
            case CONSTANT -> step.value();
            case ABS -> Math.abs(a);
            case SQRT -> (float) Math.sqrt(a);
            case LOG2 -> TileFormula.log2(a);
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
          };
    }
    return stack[0];
  }

  private static DoubleStream summarise(TileSummary summary, Grid map) {
    double mean = map.mean();
    return switch (summary.kind()) {
      case MEAN -> DoubleStream.of(mean);
      case DEVIATION ->
          DoubleStream.of(Math.sqrt(map.map((x, y) -> Math.pow(map.at(x, y) - mean, 2)).mean()));
      case CENTRE_EXCESS -> {
        Grid roots =
            map.map(
                (x, y) ->
                    (x + 0.5) * (map.width() - x - 0.5) * (y + 0.5) * (map.height() - y - 0.5));
        Grid weights = roots.times(roots);
        yield DoubleStream.of(weights.times(map).mean() / weights.mean() - mean);
      }
      case BANDS -> {
        double[] ranked = ranked(map.samples());
        int[] percents = summary.percents();
        yield IntStream.range(0, summary.size())
            .mapToDouble(band -> meanBetween(ranked, percents[band], percents[band + 1]));
      }
    };
  }

  /** The values in order, each replaced by the mean of its bin. */
  private static double[] ranked(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    float low = (float) sorted[0];
    float span = Math.max((float) sorted[sorted.length - 1] - low, TileSummary.MIN_SPAN);
    float scale = (TileSummary.BINS - 1) / span;
    IntUnaryOperator bin = i -> (int) (((float) sorted[i] - low) * scale);
    double[] ranked = new double[sorted.length];
    int first = 0;
    for (int end = 1; end <= sorted.length; end++) {
      if (end == sorted.length || bin.applyAsInt(end) != bin.applyAsInt(first)) {
        Arrays.fill(ranked, first, end, Arrays.stream(sorted, first, end).sum() / (end - first));
        first = end;
      }
    }
    return ranked;
  }

  private static double meanBetween(double[] ranked, int fromPercent, int toPercent) {
    double start = fromPercent * 0.01 * ranked.length;
    double end = toPercent * 0.01 * ranked.length;
    double sum = 0;
    for (int i = 0; i < ranked.length; i++) {
      sum += ranked[i] * Math.max(0, Math.min(end, i + 1) - Math.max(start, i));
    }
    return sum / (end - start);
  }

  static double sharpest(float[] cells, int columns) {
    float[] patches = WaveletEnergies.meanSquares(cells, columns);
    Arrays.sort(patches);
    return Math.sqrt(
        IntStream.range(patches.length - WaveletEnergies.sharpest(patches.length), patches.length)
            .mapToDouble(i -> Math.pow(WaveletEnergies.logEnergy(patches[i]), 2))
            .average()
            .orElseThrow());
  }
}
