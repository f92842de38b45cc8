package org.fovea.kernels.cpu;

import static org.fovea.kernels.cpu.ArStrip.ORDER;

import org.fovea.kernels.Filters;

/** Solves one pixel's equations in double precision, inverting G in place by the sweep operator. */
final class PreciseAr {
  private final double[][] matrix = new double[ORDER][ORDER];

  float predict(ArStrip strip, int row, int x) {
    for (int i = 0; i < ORDER; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = strip.normal(x, i, j);
        matrix[j][i] = matrix[i][j];
      }
    }
    double norm = norm();
    boolean solvable = invert() && norm * norm() <= Filters.AR_MAX_CONDITION;
    double prediction = 0;
    for (int i = 0; i < ORDER; i++) {
      double weight = solvable ? 0 : 1.0 / ORDER;
      for (int j = 0; solvable && j < ORDER; j++) {
        weight += matrix[i][j] * strip.target(x, j);
      }
      prediction += weight * strip.neighbour(row, x, i);
    }
    return (float) prediction;
  }

  private boolean invert() {
    for (int k = 0; k < ORDER; k++) {
      double[] pivotRow = matrix[k];
      if (pivotRow[k] <= 0) {
        return false;
      }
      double scale = 1 / pivotRow[k];
      pivotRow[k] = 1;
      for (int j = 0; j < ORDER; j++) {
        pivotRow[j] *= scale;
      }
      for (int i = 0; i < ORDER; i++) {
        if (i != k) {
          double[] row = matrix[i];
          double factor = row[k];
          row[k] = 0;
          for (int j = 0; j < ORDER; j++) {
            row[j] -= factor * pivotRow[j];
          }
        }
      }
    }
    return true;
  }

  private double norm() {
    double largest = 0;
    for (double[] row : matrix) {
      double sum = 0;
      for (double entry : row) {
        sum += Math.abs(entry);
      }
      largest = Math.max(largest, sum);
    }
    return largest;
  }
}
