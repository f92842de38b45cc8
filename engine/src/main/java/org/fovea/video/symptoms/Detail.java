package org.fovea.video.symptoms;

import java.util.stream.IntStream;
import org.fovea.kernels.TileStatistic;
import org.fovea.metric.Selection;
import org.fovea.metric.tiles.TileMaps;

/**
 * A frame's edges, texture and noise.
 *
 * @param edgeWidth of the sharpest edges, in pixels; NaN if there is next to no contrast
 * @param plain whether it has too few strong edges to be judged on its own, as a sky has
 * @param noise the deviation of the finest detail in the smoothest parts, in gray levels
 * @param coarse the mean squared gradient at half size, away from where subtitles come and go
 */
public record Detail(double edgeWidth, boolean plain, double noise, double coarse) {
  private static final int FEWEST_EDGES = 8;
  private static final float STRONG_EDGE = 28;
  private static final float FAINT_EDGE = 8;

  /** The mean of {@link TileStatistic#NOISE} for Gaussian noise of deviation 1: 6√(2/π). */
  private static final double NOISE_GAIN = 4.787;

  static Detail of(TileMaps fine, TileMaps coarse, Overlay overlay) {
    float[] ranges = fine.mapWhere(overlay::spares, fine::range);
    float edge =
        ranges.length < FEWEST_EDGES
            ? 0
            : Math.min(STRONG_EDGE, Selection.kthLargest(ranges, FEWEST_EDGES));
    float[] coarseEnergy = coarse.map(coarse::energy);
    return new Detail(
        edge < FAINT_EDGE ? Double.NaN : edgeWidth(fine, overlay, edge),
        edge < STRONG_EDGE,
        noise(fine, overlay),
        TileMaps.mean(fine.mapWhere(overlay::isMiddle, i -> coarseEnergy[i])));
  }

  /** A tile's contrast over its steepest step, averaged over the sharpest tenth of the edges. */
  private static double edgeWidth(TileMaps tiles, Overlay overlay, float contrast) {
    float[] widths =
        tiles.mapWhere(
            i -> overlay.spares(i) && tiles.range(i) >= contrast,
            i -> tiles.range(i) / tiles.peak[i]);
    float limit = Quantile.of(widths, Math.max(0.1, 2.5 / widths.length));
    return IntStream.range(0, widths.length)
        .mapToDouble(i -> widths[i])
        .filter(width -> width <= limit)
        .average()
        .orElseThrow();
  }

  /**
   * Near black and white, clipping takes noise away, so the middle tones speak if there are any.
   */
  private static double noise(TileMaps tiles, Overlay overlay) {
    float[] middle =
        tiles.mapWhere(
            i -> overlay.spares(i) && tiles.mean[i] > 20 && tiles.mean[i] < 235,
            i -> tiles.noise[i]);
    return Quantile.of(middle.length > tiles.noise.length / 10 ? middle : tiles.noise, 0.1)
        / NOISE_GAIN;
  }
}
