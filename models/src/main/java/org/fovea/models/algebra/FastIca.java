package org.fovea.models.algebra;

import java.util.Random;
import org.fovea.models.ModelException;

/** PCA whitening, then symmetric FastICA with tanh (Chang, Bi and Chen, equations 1 to 6). */
public final class FastIca {
  private static final int MAX_ITERATIONS = 1000;

  /** The paper asks for 1e-9 a component, which is below what single precision can tell. */
  private static final double TOLERANCE = 1e-6;

  private FastIca() {}

  /**
   * Learns filters whose responses to the samples are uncorrelated, of unit power, and as
   * independent as can be.
   *
   * @param samples one in each row
   * @return one filter in each row
   */
  public static Matrix learn(Matrix samples, int components, long seed) {
    Matrix covariance = samples.transposedTimes(samples);
    Vectors.scale(covariance.values(), 1.0 / samples.rows());
    SymmetricEigen principal = SymmetricEigen.of(covariance, components);
    if (!(principal.values()[components - 1] > principal.values()[0] * 1e-7)) {
      throw new ModelException(
          "the pictures have too little detail to learn " + components + " filters from");
    }
    Matrix whitening = principal.whitening();
    Matrix white = samples.timesTransposed(whitening);

    Random random = new Random(seed);
    Matrix rotation = Matrix.zeros(components, components);
    for (int i = 0; i < rotation.values().length; i++) {
      // Leaning on the identity keeps the random start well clear of being singular.
      rotation.values()[i] =
          (float) random.nextGaussian()
              + (i % (components + 1) == 0 ? 3 * (float) Math.sqrt(components) : 0);
    }
    rotation = orthogonalised(rotation);
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      Matrix next = orthogonalised(step(rotation, white));
      double turn = turn(rotation, next);
      rotation = next;
      if (turn < TOLERANCE) {
        break;
      }
    }
    return rotation.times(whitening);
  }

  /** w ← E[z·g(wᵀz)] − E[g′(wᵀz)]·w, up to a common factor. */
  private static Matrix step(Matrix rotation, Matrix white) {
    int components = rotation.rows();
    Matrix responses = white.timesTransposed(rotation);
    double[] slopes = new double[components];
    for (int i = 0; i < responses.values().length; i++) {
      float g = Activation.TANH.apply(responses.values()[i]);
      responses.values()[i] = g;
      slopes[i % components] += 1 - g * g;
    }
    Matrix next = responses.transposedTimes(white);
    for (int i = 0; i < next.values().length; i++) {
      next.values()[i] -= (float) (slopes[i / components] * rotation.values()[i]);
    }
    return next;
  }

  /** W ← (WWᵀ)^(−1/2)·W. */
  private static Matrix orthogonalised(Matrix w) {
    SymmetricEigen eigen = SymmetricEigen.of(w.timesTransposed(w), w.rows());
    return eigen.vectors().transposedTimes(eigen.whitening()).times(w);
  }

  /** The mean of 1 − |cos| between each filter and its successor. */
  private static double turn(Matrix before, Matrix after) {
    double sum = 0;
    for (int row = 0; row < before.rows(); row++) {
      float[] a = before.row(row);
      float[] b = after.row(row);
      sum += 1 - Math.abs(Vectors.dot(a, b)) / Math.sqrt(Vectors.dot(a, a) * Vectors.dot(b, b));
    }
    return sum / before.rows();
  }
}
