package org.fovea.kernels.reference;

import java.util.Arrays;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Plane;

/** A plane of doubles. */
record Grid(int width, int height, double[] samples) implements Plane {
  /** A value for each position. */
  interface Formula {
    double at(int x, int y);
  }

  static Grid of(int width, int height, Formula formula) {
    double[] samples = new double[width * height];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        samples[y * width + x] = formula.at(x, y);
      }
    }
    return new Grid(width, height, samples);
  }

  double at(int x, int y) {
    return samples[y * width + x];
  }

  boolean has(int x, int y) {
    return x >= 0 && x < width && y >= 0 && y < height;
  }

  double mirrored(int x, int y) {
    return at(Filters.mirror(x, width), Filters.mirror(y, height));
  }

  Grid map(Formula formula) {
    return of(width, height, formula);
  }

  Grid times(Grid other) {
    return map((x, y) -> at(x, y) * other.at(x, y));
  }

  Grid transposed() {
    return of(height, width, (x, y) -> at(y, x));
  }

  Grid zeroPadded(int margin) {
    return of(
        width + 2 * margin,
        height + 2 * margin,
        (x, y) -> has(x - margin, y - margin) ? at(x - margin, y - margin) : 0);
  }

  /** The part of a separable filter's output that needs no padding. */
  Grid filtered(double[] taps) {
    return filteredAlongX(taps).transposed().filteredAlongX(taps).transposed();
  }

  private Grid filteredAlongX(double[] taps) {
    return of(
        width - taps.length + 1,
        height,
        (x, y) -> {
          double sum = 0;
          for (int i = 0; i < taps.length; i++) {
            sum += taps[i] * at(x + i, y);
          }
          return sum;
        });
  }

  double mean() {
    return Arrays.stream(samples).sum() / samples.length;
  }

  @Override
  public void close() {}
}
