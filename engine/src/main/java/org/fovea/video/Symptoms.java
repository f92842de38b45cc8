package org.fovea.video;

import java.util.stream.IntStream;
import org.fovea.kernels.TileStatistic;
import org.fovea.metric.Selection;
import org.fovea.metric.fused.TileMaps;
import org.fovea.pipeline.Stages;

/**
 * What one frame shows of each fault. The tiles are those that {@code fused} takes anyway.
 *
 * @param light the gray level that nearly all of the frame stays under
 * @param edgeWidth of the sharpest edges, in pixels; NaN if there is next to no contrast
 * @param plain whether it has too few strong edges to be judged on its own, as a sky has
 * @param grid see {@link BlockGrid}
 * @param noise the deviation of the finest detail in the smoothest parts, in gray levels
 * @param whiteness from 0 to 1: how far that detail is finer than any texture's
 * @param coarseDetail the mean squared gradient at half size
 * @param layout the mean of each tile
 */
record Symptoms(
    double light,
    double edgeWidth,
    boolean plain,
    double grid,
    double noise,
    double whiteness,
    double coarseDetail,
    float[] layout) {
  /** As {@code fused} mirrors a small picture out, so that both share one set of stages. */
  static final int SIDE = 96;

  private static final int FEWEST_EDGES = 8;
  private static final float STRONG_EDGE = 28;
  private static final float FAINT_EDGE = 8;

  /** The mean of {@link TileStatistic#NOISE} for Gaussian noise of deviation 1: 6√(2/π). */
  private static final double NOISE_GAIN = 4.787;

  /**
   * Halving keeps less than this share of white noise's gradient energy, and more of a texture's.
   */
  private static final double WHITE_SHARE = 0.25;

  static Symptoms of(Stages stages) {
    TileMaps fine = new TileMaps(stages.tiles(0));
    TileMaps coarse = new TileMaps(stages.tiles(1));
    float[] ranges = fine.map(fine::range);
    float edge =
        Math.min(STRONG_EDGE, Selection.kthLargest(ranges, Math.min(ranges.length, FEWEST_EDGES)));
    float[] coarseEnergy = coarse.map(coarse::energy);
    double kept =
        (quantile(coarseEnergy, 0.5) + 0.5) / (quantile(fine.map(fine::energy), 0.5) + 0.5);
    return new Symptoms(
        quantile(fine.mean, 0.99),
        edge < FAINT_EDGE ? Double.NaN : edgeWidth(fine, edge),
        edge < STRONG_EDGE,
        BlockGrid.of(stages.picture()),
        noise(fine),
        Math.min(1, Math.pow(WHITE_SHARE / kept, 1.5)),
        TileMaps.mean(coarseEnergy),
        fine.mean);
  }

  /** A tile's contrast over its steepest step, averaged over the sharpest tenth of the edges. */
  private static double edgeWidth(TileMaps tiles, float contrast) {
    float[] widths =
        tiles.mapWhere(i -> tiles.range(i) >= contrast, i -> tiles.range(i) / tiles.peak[i]);
    float limit = quantile(widths, Math.max(0.1, 2.5 / widths.length));
    return IntStream.range(0, widths.length)
        .mapToDouble(i -> widths[i])
        .filter(width -> width <= limit)
        .average()
        .orElseThrow();
  }

  /**
   * Near black and white, clipping takes noise away, so the middle tones speak if there are any.
   */
  private static double noise(TileMaps tiles) {
    float[] middle =
        tiles.mapWhere(i -> tiles.mean[i] > 20 && tiles.mean[i] < 235, i -> tiles.noise[i]);
    return quantile(middle.length > tiles.noise.length / 10 ? middle : tiles.noise, 0.1)
        / NOISE_GAIN;
  }

  private static float quantile(float[] values, double share) {
    return Selection.kthLargest(values, Math.max(1, values.length - (int) (share * values.length)));
  }
}
