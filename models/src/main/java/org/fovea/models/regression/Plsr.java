package org.fovea.models.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.statistics.Split;

/**
 * Partial least squares regression on centred, unscaled features.
 *
 * <p>It works on the samples' inner products (Rännar and others' kernel form), which suits far more
 * features than samples and lets every fold of a cross-validation share one matrix product.
 */
public final class Plsr {
  private final Matrix centred;
  private final float[] means;
  private final Matrix gram;
  private final double[] scores;
  private final int components;

  /** Prediction = offset + Σ coefficient · ⟨sample, x⟩, over the training samples. */
  private record Dual(double[] coefficients, double offset) {}

  public Plsr(List<float[]> features, double[] scores, int components) {
    centred = Matrix.ofRows(features);
    means = centred.columnMeans();
    centred.addToRows(-1, means);
    gram = centred.timesTransposed(centred);
    this.scores = scores.clone();
    this.components = components;
  }

  /** The model of all the samples. */
  public Linear fit() {
    Dual dual = solve(IntStream.range(0, scores.length).toArray());
    float[] weights =
        new Matrix(1, scores.length, Vectors.toFloats(dual.coefficients)).times(centred).values();
    return new Linear(weights, (float) (dual.offset - Vectors.dot(weights, means)));
  }

  /** Each sample's prediction by the model of the fold that left it out. */
  public double[] crossValidate(List<Split> folds) {
    double[] predicted = new double[scores.length];
    for (Split fold : folds) {
      Dual dual = solve(fold.train());
      double[] sums = gramTimes(fold.test(), fold.train(), dual.coefficients);
      for (int i = 0; i < sums.length; i++) {
        predicted[fold.test()[i]] = dual.offset + sums[i];
      }
    }
    return predicted;
  }

  private Dual solve(int[] train) {
    double[] residual = Vectors.select(scores, train);
    double mean = centre(residual);
    double[] coefficients = new double[train.length];
    List<double[]> latents = new ArrayList<>();
    List<double[]> sources = new ArrayList<>();
    for (int k = 0; k < Math.min(components, train.length - 1); k++) {
      // Vectors that sum to zero centre the inner products on this fold's own mean.
      double[] source = residual.clone();
      double[] latent = gramTimes(train, train, source);
      centre(latent);
      double before = dot(latent, latent);
      for (int j = 0; j < k; j++) {
        double overlap = dot(latent, latents.get(j)) / dot(latents.get(j), latents.get(j));
        addScaled(latent, -overlap, latents.get(j));
        addScaled(source, -overlap, sources.get(j));
      }
      double length = dot(latent, latent);
      if (length <= before * 1e-8) {
        break;
      }
      double gain = dot(latent, residual) / length;
      addScaled(coefficients, gain, source);
      addScaled(residual, -gain, latent);
      latents.add(latent);
      sources.add(source);
    }
    return new Dual(coefficients, mean - centre(gramTimes(train, train, coefficients)));
  }

  private double[] gramTimes(int[] rows, int[] columns, double[] vector) {
    double[] product = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        product[i] += gram.at(rows[i], columns[j]) * vector[j];
      }
    }
    return product;
  }

  /** Takes off the mean, and returns it. */
  private static double centre(double[] values) {
    double mean = Arrays.stream(values).sum() / values.length;
    Arrays.setAll(values, i -> values[i] - mean);
    return mean;
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  private static void addScaled(double[] target, double factor, double[] source) {
    Arrays.setAll(target, i -> target[i] + factor * source[i]);
  }
}
