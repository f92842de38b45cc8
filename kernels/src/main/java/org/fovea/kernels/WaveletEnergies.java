package org.fovea.kernels;

import java.util.List;

/**
 * Sums of squared coefficients over whole {@link #CELL}×{@link #CELL} cells of the three detail
 * bands, row by row. A band is named by the direction that is high-passed.
 */
public record WaveletEnergies(int columns, int rows, float[] x, float[] y, float[] xy) {
  public static final int CELL = 4;

  /** A patch is 2×2 cells, and one starts at every cell. */
  private static final int PATCH_COEFFICIENTS = 4 * CELL * CELL;

  /** Zeroed energies of the right shape for a plane. */
  public static WaveletEnergies shapedFor(Plane plane) {
    int columns = along(plane.width());
    int rows = along(plane.height());
    int cells = columns * rows;
    return new WaveletEnergies(columns, rows, new float[cells], new float[cells], new float[cells]);
  }

  /** How many cells a line of samples gives. */
  public static int along(int length) {
    return length / (2 * CELL);
  }

  /** Each patch's mean square: a map one column and one row smaller than the cells'. */
  public static float[] meanSquares(float[] cells, int columns) {
    int rows = cells.length / columns;
    float[] patches = new float[(columns - 1) * (rows - 1)];
    for (int y = 0; y < rows - 1; y++) {
      for (int x = 0; x < columns - 1; x++) {
        int at = y * columns + x;
        patches[y * (columns - 1) + x] =
            (cells[at] + cells[at + 1] + cells[at + columns] + cells[at + columns + 1])
                / PATCH_COEFFICIENTS;
      }
    }
    return patches;
  }

  public static double logEnergy(double meanSquare) {
    return StrictMath.log10(1 + meanSquare);
  }

  /** How many of these patches {@link Kernels#sharpness} takes. */
  public static int sharpest(int patches) {
    return Math.max(1, patches / 100);
  }

  public List<float[]> bands() {
    return List.of(x, y, xy);
  }
}
