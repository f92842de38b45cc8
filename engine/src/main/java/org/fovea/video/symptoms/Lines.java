package org.fovea.video.symptoms;

import org.fovea.metric.tiles.TileMaps;

/**
 * What is wrong between one row of pixels and the next, as shares of the frame.
 *
 * @param combed where rows differ from their neighbours more than from the rows beyond those, as
 *     two fields of a moving thing do
 * @param streaked where each row repeats the one above for a long way, as when a decoder fills in
 *     for lost data
 */
public record Lines(double combed, double streaked) {
  /** The least mean squared step between fields that shows, in gray levels. */
  private static final float VISIBLE_COMB = 25;

  /** In tiles. */
  private static final int SHORTEST_STREAK = 3;

  /** In a tiny frame, a tile or two of a codec's ringing would be a large share. */
  private static final int FEWEST_COMBED = 4;

  static Lines of(TileMaps tiles, Overlay overlay, int columns) {
    int combed = 0;
    int spared = 0;
    int streaked = 0;
    int[] runs = new int[columns];
    for (int i = 0; i < tiles.mean.length; i++) {
      spared += overlay.spares(i) ? 1 : 0;
      combed += overlay.spares(i) && isCombed(tiles, i) ? 1 : 0;
      int run = isStreaked(tiles, i) ? runs[i % columns] + 1 : 0;
      runs[i % columns] = run;
      streaked += run < SHORTEST_STREAK ? 0 : run == SHORTEST_STREAK ? run : 1;
    }
    return new Lines(
        combed < FEWEST_COMBED ? 0 : (double) combed / spared,
        (double) streaked / tiles.mean.length);
  }

  /**
   * The mean squared step over two rows is 4·step − bend, so it is under that over one row where
   * the bend is over three steps. Noise comes to just three, but does so along the rows as well. So
   * does a thin level line, which has no steps along the rows; where there are some, a little less
   * will do. In a texture as fine along the rows as down them, such as grass, it must be well over
   * three.
   */
  private static boolean isCombed(TileMaps tiles, int i) {
    float step = tiles.stepY[i];
    float bend = tiles.bendY[i];
    boolean textured = tiles.stepX[i] > 0.15f * step && bend > 6 * tiles.bendX[i];
    boolean mainlyDown = bend > 3 * tiles.bendX[i];
    return step > VISIBLE_COMB && bend > (!mainlyDown ? 3.45f : textured ? 2.7f : 3.2f) * step;
  }

  private static boolean isStreaked(TileMaps tiles, int i) {
    return tiles.stepX[i] > 1 && tiles.stepY[i] < 0.1f + 0.01f * tiles.stepX[i];
  }
}
