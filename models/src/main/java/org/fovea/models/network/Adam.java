package org.fovea.models.network;

/** Adam with decoupled weight decay. The rate warms up, then falls in a straight line to zero. */
final class Adam {
  private static final float MOMENTUM = 0.9f;
  private static final float MEMORY = 0.99f;
  private static final int WARM_UP = 50;

  private final float[] means;
  private final float[] squares;
  private final int steps;
  private final double peakRate;
  private final double decay;
  private int step;

  Adam(int size, int steps, double peakRate, double decay) {
    means = new float[size];
    squares = new float[size];
    this.steps = steps;
    this.peakRate = peakRate;
    this.decay = decay;
  }

  void update(float[] weights, float[] gradient) {
    step++;
    double rate = peakRate * Math.min(1, (double) step / WARM_UP) * (1 - step / (steps + 1.0));
    float stride =
        (float) (rate * Math.sqrt(1 - Math.pow(MEMORY, step)) / (1 - Math.pow(MOMENTUM, step)));
    float kept = (float) (1 - rate * decay);
    // The tiny addends keep an idle unit's numbers from decaying into slow subnormal ones.
    for (int i = 0; i < weights.length; i++) {
      means[i] = MOMENTUM * means[i] + (1 - MOMENTUM) * gradient[i] + 1e-25f;
    }
    for (int i = 0; i < weights.length; i++) {
      squares[i] = MEMORY * squares[i] + (1 - MEMORY) * gradient[i] * gradient[i] + 1e-18f;
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] = kept * weights[i] - stride * means[i] / (float) Math.sqrt(squares[i]);
    }
  }
}
