package org.fovea.models.algebra;

import java.util.Arrays;
import org.bytedeco.openblas.global.openblas;
import org.fovea.models.ModelException;

/** The eigenvalues of a symmetric matrix, largest first, and an eigenvector in each row. */
record SymmetricEigen(double[] values, Matrix vectors) {
  /** Keeps the {@code count} largest. */
  static SymmetricEigen of(Matrix matrix, int count) {
    int n = matrix.rows();
    double[] work = new double[n * n];
    Arrays.setAll(work, i -> matrix.values()[i]);
    double[] ascending = new double[n];
    int status =
        openblas.LAPACKE_dsyevd(
            openblas.LAPACK_COL_MAJOR, (byte) 'V', (byte) 'U', n, work, n, ascending);
    if (status != 0) {
      throw new ModelException(
          "an eigenvalue problem did not converge (LAPACK status " + status + ")");
    }
    double[] values = new double[count];
    Matrix vectors = Matrix.zeros(count, n);
    for (int k = 0; k < count; k++) {
      values[k] = ascending[n - 1 - k];
      for (int i = 0; i < n; i++) {
        vectors.values()[k * n + i] = (float) work[(n - 1 - k) * n + i];
      }
    }
    return new SymmetricEigen(values, vectors);
  }

  /** Each eigenvector over the root of its eigenvalue: for a covariance, the whitening matrix. */
  Matrix whitening() {
    Matrix scaled = Matrix.zeros(vectors.rows(), vectors.columns());
    for (int i = 0; i < scaled.values().length; i++) {
      scaled.values()[i] = (float) (vectors.values()[i] / Math.sqrt(values[i / vectors.columns()]));
    }
    return scaled;
  }
}
