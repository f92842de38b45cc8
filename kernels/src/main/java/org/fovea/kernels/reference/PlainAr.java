package org.fovea.kernels.reference;

import java.util.Arrays;
import org.fovea.kernels.Filters;

/** Autoregressive prediction, one least-squares problem at a time. */
final class PlainAr {
  private static final int ORDER = 8;
  private static final int RADIUS = 3;

  private PlainAr() {}

  static Grid predict(Grid gray) {
    return gray.map((x, y) -> Inverse.dot(weights(gray, x, y), neighbours(gray, x, y)));
  }

  private static double[] weights(Grid gray, int x, int y) {
    double[][] normal = new double[ORDER][ORDER];
    double[] target = new double[ORDER];
    for (int v = y - RADIUS; v <= y + RADIUS; v++) {
      for (int u = x - RADIUS; u <= x + RADIUS; u++) {
        if (u == x && v == y) {
          continue;
        }
        double[] around = neighbours(gray, u, v);
        double sample = gray.mirrored(u, v);
        for (int i = 0; i < ORDER; i++) {
          target[i] += around[i] * sample;
          for (int j = 0; j < ORDER; j++) {
            normal[i][j] += around[i] * around[j];
          }
        }
      }
    }
    double[][] inverse = Inverse.of(normal);
    boolean solvable = norm(normal) * norm(inverse) <= Filters.AR_MAX_CONDITION;
    double[] weights = new double[ORDER];
    Arrays.setAll(weights, i -> solvable ? Inverse.dot(inverse[i], target) : 1.0 / ORDER);
    return weights;
  }

  private static double[] neighbours(Grid gray, int x, int y) {
    double[] around = new double[ORDER];
    for (int i = 0; i < ORDER; i++) {
      int cell = i < ORDER / 2 ? i : i + 1;
      around[i] = gray.mirrored(x + cell % 3 - 1, y + cell / 3 - 1);
    }
    return around;
  }

  /** The 1-norm of a symmetric matrix; NaN if any entry is. */
  private static double norm(double[][] matrix) {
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
