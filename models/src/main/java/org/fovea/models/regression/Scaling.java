package org.fovea.models.regression;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.file.Parameters;

/** Brings each feature to a common size: (compressed value − offset) · factor. */
public record Scaling(Compression compression, float[] offsets, float[] factors) {
  /** A curve that evens out a skewed feature. Model files hold the ordinal: only append. */
  public enum Compression {
    NONE,
    ROOT,
    LOG;

    float apply(float value) {
      return switch (this) {
        case NONE -> value;
        case ROOT -> (float) Math.copySign(Math.sqrt(Math.abs(value)), value);
        case LOG -> (float) StrictMath.log(Math.abs(value) + 0.01);
      };
    }
  }

  /** Scales to mean 0 and deviation 1. A constant feature becomes 0. */
  public static Scaling standard(List<float[]> rows, Compression compression) {
    return fit(
        rows,
        compression,
        (column, i, scaling) -> {
          double mean = Arrays.stream(column).sum() / column.length;
          double variance =
              Arrays.stream(column).map(v -> (v - mean) * (v - mean)).sum() / column.length;
          scaling.offsets[i] = (float) mean;
          scaling.factors[i] = variance > 1e-12 ? (float) (1 / Math.sqrt(variance)) : 0;
        });
  }

  /** Scales the smallest value to {@code low} and the largest to {@code high}. */
  public static Scaling range(
      List<float[]> rows, Compression compression, double low, double high) {
    return fit(
        rows,
        compression,
        (column, i, scaling) -> {
          DoubleSummaryStatistics values = Arrays.stream(column).summaryStatistics();
          double step = (values.getMax() - values.getMin()) / (high - low);
          scaling.offsets[i] = (float) (values.getMin() - low * step);
          scaling.factors[i] = step > 1e-9 ? (float) (1 / step) : 0;
        });
  }

  private interface ColumnRule {
    void set(double[] column, int index, Scaling scaling);
  }

  private static Scaling fit(List<float[]> rows, Compression compression, ColumnRule rule) {
    int features = rows.get(0).length;
    Scaling scaling = new Scaling(compression, new float[features], new float[features]);
    double[] column = new double[rows.size()];
    for (int i = 0; i < features; i++) {
      for (int row = 0; row < column.length; row++) {
        column[row] = compression.apply(rows.get(row)[i]);
      }
      rule.set(column, i, scaling);
    }
    return scaling;
  }

  public float[] apply(float[] features) {
    float[] scaled = new float[offsets.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = (compression.apply(features[i]) - offsets[i]) * factors[i];
    }
    return scaled;
  }

  public Matrix apply(List<float[]> rows) {
    return Matrix.ofRows(rows.stream().map(this::apply).toList());
  }

  public void store(Parameters parameters) {
    parameters.put("compression", compression.ordinal());
    parameters.put("offsets", offsets);
    parameters.put("factors", factors);
  }

  public static Scaling load(Parameters parameters) {
    return new Scaling(
        Compression.values()[(int) parameters.scalar("compression")],
        parameters.get("offsets"),
        parameters.get("factors"));
  }
}
