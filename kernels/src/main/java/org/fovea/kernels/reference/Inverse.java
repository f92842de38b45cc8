package org.fovea.kernels.reference;

import java.util.Arrays;

/** Matrix inversion by Gauss-Jordan elimination with partial pivoting. */
final class Inverse {
  private Inverse() {}

  /** The inverse; for a singular matrix its entries are huge, infinite or NaN. */
  static double[][] of(double[][] matrix) {
    int n = matrix.length;
    double[][] rows = new double[n][];
    for (int i = 0; i < n; i++) {
      rows[i] = Arrays.copyOf(matrix[i], 2 * n);
      rows[i][n + i] = 1;
    }
    for (int k = 0; k < n; k++) {
      int best = k;
      for (int i = k + 1; i < n; i++) {
        best = Math.abs(rows[i][k]) > Math.abs(rows[best][k]) ? i : best;
      }
      double[] pivotRow = rows[best];
      rows[best] = rows[k];
      rows[k] = pivotRow;
      double pivot = pivotRow[k];
      for (int j = k; j < 2 * n; j++) {
        pivotRow[j] /= pivot;
      }
      for (int i = 0; i < n; i++) {
        double factor = i == k ? 0 : rows[i][k];
        for (int j = k; j < 2 * n; j++) {
          rows[i][j] -= factor * pivotRow[j];
        }
      }
    }
    for (int i = 0; i < n; i++) {
      rows[i] = Arrays.copyOfRange(rows[i], n, 2 * n);
    }
    return rows;
  }

  static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }
}
