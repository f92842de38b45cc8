package org.fovea.models.algebra;

/** A unit's nonlinearity. Model files hold the ordinal: only append. */
public enum Activation {
  LINEAR,
  SIGMOID,
  TANH,
  /** exp(−x²). */
  GAUSSIAN,
  RELU;

  public float apply(float x) {
    return switch (this) {
      case LINEAR -> x;
      case SIGMOID -> 1 / (1 + exp(-x));
      case TANH -> 2 / (1 + exp(-2 * x)) - 1;
      case GAUSSIAN -> exp(-x * x);
      case RELU -> Math.max(0, x);
    };
  }

  /**
   * eˣ to single precision. It is several times faster than {@link Math#exp}, on which training
   * would spend most of its time, and the same on every platform.
   */
  private static float exp(float x) {
    double power = (x < -80 ? -80 : x > 80 ? 80 : x) * 1.4426950408889634;
    int whole = (int) (power + 128.5) - 128;
    float r = (float) ((power - whole) * 0.6931471805599453);
    float series =
        1 + r * (1 + r * (1f / 2 + r * (1f / 6 + r * (1f / 24 + r * (1f / 120 + r * (1f / 720))))));
    return series * Float.intBitsToFloat((whole + 127) << 23);
  }

  /** The derivative at input {@code x}, whose output is {@code y}. */
  public float slope(float x, float y) {
    return switch (this) {
      case LINEAR -> 1;
      case SIGMOID -> y * (1 - y);
      case TANH -> 1 - y * y;
      case GAUSSIAN -> -2 * x * y;
      case RELU -> x > 0 ? 1 : 0;
    };
  }
}
