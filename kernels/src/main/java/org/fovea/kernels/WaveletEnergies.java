package org.fovea.kernels;

/**
 * Sums of squared coefficients over whole {@link #CELL}×{@link #CELL} cells of the three detail
 * bands, row by row. A band is named by the direction that is high-passed.
 */
public record WaveletEnergies(int columns, int rows, float[] x, float[] y, float[] xy) {
  public static final int CELL = 4;

  /** Zeroed energies of the right shape for a plane. */
  public static WaveletEnergies shapedFor(Plane plane) {
    int columns = plane.width() / (2 * CELL);
    int rows = plane.height() / (2 * CELL);
    int cells = columns * rows;
    return new WaveletEnergies(columns, rows, new float[cells], new float[cells], new float[cells]);
  }
}
