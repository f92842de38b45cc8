package org.fovea.kernels.cpu;

/** The steps of AR prediction over one row of an {@link ArStrip}. */
public interface ArLoops {
  /**
   * Moves the column sums of each product down a row: adds the products of the pixel row {@code
   * entering}, and takes off those of {@code leaving}.
   */
  void slide(ArStrip strip, int entering, int leaving);

  /**
   * Fills {@code below} with seven neighbouring column sums, less the product of row {@code
   * centre}.
   */
  void box(ArStrip strip, int centre);

  /**
   * Predicts the first {@code count} pixels of the row that {@code here} belongs to, leaving NaN
   * where single precision is not enough.
   *
   * @return false if it left none
   */
  boolean solve(ArStrip strip, int row, int count);
}
