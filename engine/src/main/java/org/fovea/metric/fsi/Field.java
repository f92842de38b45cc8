package org.fovea.metric.fsi;

/** A small plane in the heap, for the saliency maps. */
record Field(int width, int height, float[] values) {
  /** A value for each position. */
  interface Formula {
    double at(int x, int y);
  }

  static Field of(int width, int height, Formula formula) {
    float[] values = new float[width * height];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        values[y * width + x] = (float) formula.at(x, y);
      }
    }
    return new Field(width, height, values);
  }

  float at(int x, int y) {
    return values[y * width + x];
  }

  Field map(Formula formula) {
    return of(width, height, formula);
  }

  /** Rescaled to 0–1; a field that is constant but for rounding becomes all 0. */
  Field normalised() {
    float low = values[0];
    float high = values[0];
    for (float value : values) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    float least = low;
    double range = high - low;
    return map(
        (x, y) -> range <= 1e-6 * Math.abs(least) || range == 0 ? 0 : (at(x, y) - least) / range);
  }

  /** Ramps down towards the edges, over {@code border} samples or half the shorter side. */
  Field faded(int border) {
    float steps = Math.min(border, Math.min(width, height) / 2) + 1;
    float[] across = ramp(width, steps);
    float[] down = ramp(height, steps);
    float[] faded = new float[values.length];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        faded[y * width + x] = at(x, y) * across[x] * down[y];
      }
    }
    return new Field(width, height, faded);
  }

  private static float[] ramp(int length, float steps) {
    return of(length, 1, (i, unused) -> Math.min(1, (Math.min(i, length - 1 - i) + 1) / steps))
        .values;
  }

  /** A Gaussian blur; the edge samples are held beyond the border. */
  Field blurred(int window, double sigma) {
    return resampled(Resampler.gauss(width, window, sigma), Resampler.gauss(height, window, sigma));
  }

  Field resized(int newWidth, int newHeight) {
    return resampled(Resampler.cubic(width, newWidth), Resampler.cubic(height, newHeight));
  }

  Field resampled(Resampler across, Resampler down) {
    return Resampler.apply(
        (y, row) -> System.arraycopy(values, y * width, row, 0, width), across, down);
  }
}
