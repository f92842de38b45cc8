package org.fovea.metric.bqic;

import org.fovea.metric.Selection;

/** Sharpness from the energy of 8×8 wavelet coefficients at stride 4. */
public final class Sharpness {
  private static final int COEFFICIENTS = 64;

  private Sharpness() {}

  /** Each patch's mean square: a map one column and one row smaller than the cells'. */
  public static float[] meanSquares(float[] cells, int columns) {
    int rows = cells.length / columns;
    float[] patches = new float[(columns - 1) * (rows - 1)];
    for (int y = 0; y < rows - 1; y++) {
      for (int x = 0; x < columns - 1; x++) {
        int at = y * columns + x;
        patches[y * (columns - 1) + x] =
            (cells[at] + cells[at + 1] + cells[at + columns] + cells[at + columns + 1])
                / COEFFICIENTS;
      }
    }
    return patches;
  }

  public static double logEnergy(double meanSquare) {
    return StrictMath.log10(1 + meanSquare);
  }

  /** The RMS log-energy of the sharpest 1% of patches. */
  static double ofSharpest(float[] meanSquares) {
    int count = Math.max(1, meanSquares.length / 100);
    float least = Selection.kthLargest(meanSquares, count);
    double sum = 0;
    int tied = count;
    for (float value : meanSquares) {
      if (value > least) {
        sum += Math.pow(logEnergy(value), 2);
        tied--;
      }
    }
    return Math.sqrt((sum + tied * Math.pow(logEnergy(least), 2)) / count);
  }
}
