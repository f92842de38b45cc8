package org.fovea.video.symptoms;

import java.util.Arrays;
import org.fovea.metric.tiles.TileMaps;

/**
 * The tiles that may hold a subtitle, a logo or a clock. Those are drawn after the picture was
 * spoiled, and stay sharp, lit and clean whatever happens under them, so the detectors look past
 * them. They are the four corners, and rows of tiles with the hard, bright edges of lettering.
 */
final class Overlay {

  /** Shares of the frame's sides. */
  private static final double CORNER = 0.23;

  private static final double TOP = 0.2;
  private static final double BOTTOM = 0.3;

  /** The gray levels that lettering spans, at the top or bottom and in the middle. */
  private static final float CONTRAST = 110;

  private static final float CONTRAST_IN_MIDDLE = 170;

  /** Its steepest step is at least this share of that. */
  private static final float HARD = 0.5f;

  /** With more lettering than this share of the frame, the lettering is the picture. */
  private static final double MOST = 0.45;

  private final int columns;
  private final int rows;
  private final boolean[] covered;
  private boolean titled;

  /** The first tile of the rows in the middle, and the first after them. */
  private final int middleStart;

  private final int middleEnd;

  Overlay(TileMaps tiles, int columns, int rows) {
    this.columns = columns;
    this.rows = rows;
    covered = new boolean[columns * rows];
    middleStart = columns * (int) Math.floor(TOP * rows + 0.5);
    middleEnd = columns * (int) Math.ceil((1 - BOTTOM) * rows - 0.5);
    for (int row = 0; row < rows; row++) {
      coverLettering(tiles, row);
    }
    int count = 0;
    for (boolean tile : covered) {
      count += tile ? 1 : 0;
    }
    if (count > MOST * covered.length) {
      Arrays.fill(covered, false);
    }
    int wide = (int) Math.ceil(CORNER * columns) - 1;
    for (int row = 0; row < rows; row++) {
      if (nearEnd(row, rows)) {
        cover(0, wide, row, row);
        cover(columns - 1 - wide, columns, row, row);
      }
    }
  }

  private static boolean nearEnd(int place, int count) {
    return Math.min(place, count - 1 - place) < CORNER * count;
  }

  private void coverLettering(TileMaps tiles, int row) {
    boolean middle = isMiddle(row * columns);
    // Letters, their gaps and the box behind them grow with the frame.
    int reach = Math.max(1, Math.min(rows, columns) / 22);
    int first = 0;
    int last = -columns;
    int count = 0;
    for (int column = 0; column <= columns; column++) {
      if (column == columns || column - last > 2 * reach) {
        if (count >= (middle ? 3 : 2) * reach) {
          cover(first - reach, last + reach, row - reach, row + reach);
          titled |= middle && !nearEnd(row, rows);
        }
        count = 0;
      }
      int tile = row * columns + column;
      if (column < columns
          && tiles.range(tile) >= (middle ? CONTRAST_IN_MIDDLE : CONTRAST)
          && tiles.peak[tile] >= HARD * tiles.range(tile)) {
        first = count++ == 0 ? column : first;
        last = column;
      }
    }
  }

  private void cover(int left, int right, int top, int bottom) {
    for (int row = Math.max(0, top); row <= Math.min(rows - 1, bottom); row++) {
      Arrays.fill(
          covered,
          row * columns + Math.max(0, left),
          row * columns + Math.min(columns, right + 1),
          true);
    }
  }

  /** Lettering in the middle may be a title, and a frame that has one is not blank. */
  boolean showsPictureOrTitle(int tile) {
    return spares(tile) || (isMiddle(tile) && titled);
  }

  boolean isMiddle(int tile) {
    return tile >= middleStart && tile < middleEnd;
  }

  /** Whether a tile shows the picture itself. */
  boolean spares(int tile) {
    return !covered[tile];
  }
}
