package org.fovea.models.algebra;

import java.util.Arrays;
import java.util.List;
import org.bytedeco.openblas.global.openblas_nolapack;

/** A dense matrix, row by row. Products go to BLAS, which only training needs to load. */
public record Matrix(int rows, int columns, float[] values) {
  /** One BLAS thread gives the same sums on every machine size; callers run fits side by side. */
  private static final class Blas {
    static {
      openblas_nolapack.blas_set_num_threads(1);
    }

    static Matrix multiply(Matrix a, boolean flipA, Matrix b, boolean flipB) {
      Matrix product = zeros(flipA ? a.columns : a.rows, flipB ? b.rows : b.columns);
      int inner = flipA ? a.rows : a.columns;
      if (inner != (flipB ? b.columns : b.rows)) {
        throw new IllegalArgumentException("the matrices do not fit together");
      }
      openblas_nolapack.cblas_sgemm(
          openblas_nolapack.CblasRowMajor,
          flipA ? openblas_nolapack.CblasTrans : openblas_nolapack.CblasNoTrans,
          flipB ? openblas_nolapack.CblasTrans : openblas_nolapack.CblasNoTrans,
          product.rows,
          product.columns,
          inner,
          1,
          a.values,
          a.columns,
          b.values,
          b.columns,
          0,
          product.values,
          product.columns);
      return product;
    }
  }

  public static Matrix zeros(int rows, int columns) {
    return new Matrix(rows, columns, new float[Math.multiplyExact(rows, columns)]);
  }

  public static Matrix ofRows(List<float[]> rows) {
    Matrix matrix = zeros(rows.size(), rows.get(0).length);
    for (int i = 0; i < matrix.rows; i++) {
      System.arraycopy(rows.get(i), 0, matrix.values, i * matrix.columns, matrix.columns);
    }
    return matrix;
  }

  public float at(int row, int column) {
    return values[row * columns + column];
  }

  public float[] row(int row) {
    return Arrays.copyOfRange(values, row * columns, (row + 1) * columns);
  }

  /** A copy of the given rows. */
  public Matrix select(int[] indices) {
    Matrix selected = zeros(indices.length, columns);
    for (int i = 0; i < indices.length; i++) {
      System.arraycopy(values, indices[i] * columns, selected.values, i * columns, columns);
    }
    return selected;
  }

  /** this · other. */
  public Matrix times(Matrix other) {
    return Blas.multiply(this, false, other, false);
  }

  /** this · otherᵀ. */
  public Matrix timesTransposed(Matrix other) {
    return Blas.multiply(this, false, other, true);
  }

  /** thisᵀ · other. */
  public Matrix transposedTimes(Matrix other) {
    return Blas.multiply(this, true, other, false);
  }

  public float[] columnMeans() {
    double[] sums = new double[columns];
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        sums[column] += values[row * columns + column];
      }
    }
    float[] means = new float[columns];
    for (int column = 0; column < columns; column++) {
      means[column] = (float) (sums[column] / rows);
    }
    return means;
  }

  /** Adds {@code factor} times a vector to every row, in place. */
  public void addToRows(float factor, float[] vector) {
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        values[row * columns + column] += factor * vector[column];
      }
    }
  }

  /** The squared distance between every two rows. */
  public Matrix squaredDistances() {
    Matrix result = timesTransposed(this);
    float[] lengths = new float[rows];
    for (int i = 0; i < rows; i++) {
      lengths[i] = result.at(i, i);
    }
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < rows; j++) {
        result.values[i * rows + j] = Math.max(0, lengths[i] + lengths[j] - 2 * result.at(i, j));
      }
    }
    return result;
  }
}
