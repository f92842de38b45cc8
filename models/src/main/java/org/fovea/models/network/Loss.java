package org.fovea.models.network;

import java.util.Arrays;
import org.fovea.models.algebra.Matrix;

/** A cost on one layer's outputs for a batch. */
interface Loss {
  /** Returns the cost, and adds its derivative by each output to {@code gradient}. */
  double apply(Matrix outputs, Matrix gradient);

  /** Half the squared error, summed over outputs and averaged over samples. */
  static Loss squared(Matrix targets) {
    double[] weights = new double[targets.rows()];
    Arrays.fill(weights, 1.0 / targets.rows());
    return squared(targets, weights);
  }

  /** Half the squared error, weighted by sample. Rows past the last weight cost nothing. */
  static Loss squared(Matrix targets, double[] weights) {
    return (outputs, gradient) -> {
      double cost = 0;
      for (int row = 0; row < weights.length; row++) {
        float weight = (float) weights[row];
        double squares = 0;
        for (int i = row * targets.columns(); i < (row + 1) * targets.columns(); i++) {
          float error = outputs.values()[i] - targets.values()[i];
          squares += error * error;
          gradient.values()[i] += weight * error;
        }
        cost += weight * squares / 2;
      }
      return cost;
    };
  }

  /** β·Σ KL(ρ ‖ a unit's mean activation), which keeps sigmoid units mostly off. */
  static Loss sparsity(double rho, double beta) {
    return (outputs, gradient) -> {
      float[] slopes = outputs.columnMeans();
      double cost = 0;
      for (int unit = 0; unit < slopes.length; unit++) {
        double mean = Math.max(1e-6, Math.min(1 - 1e-6, slopes[unit]));
        cost += rho * Math.log(rho / mean) + (1 - rho) * Math.log((1 - rho) / (1 - mean));
        slopes[unit] = (float) ((1 - rho) / (1 - mean) - rho / mean);
      }
      gradient.addToRows((float) beta / outputs.rows(), slopes);
      return beta * cost;
    };
  }

  /**
   * Half the squared shortfall from a margin, for pairs of rows from {@code first} on, in each of
   * which the former should come out higher by the pair's margin.
   */
  static Loss ordered(int first, double[] margins, double weight) {
    return (outputs, gradient) -> {
      double cost = 0;
      for (int pair = 0; pair < margins.length; pair++) {
        int row = first + 2 * pair;
        double shortfall =
            Math.max(0, margins[pair] - outputs.values()[row] + outputs.values()[row + 1]);
        cost += weight * shortfall * shortfall / 2;
        gradient.values()[row] -= (float) (weight * shortfall);
        gradient.values()[row + 1] += (float) (weight * shortfall);
      }
      return cost;
    };
  }

  default Loss plus(Loss other) {
    return (outputs, gradient) -> apply(outputs, gradient) + other.apply(outputs, gradient);
  }
}
