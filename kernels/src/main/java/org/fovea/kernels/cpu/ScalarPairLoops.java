package org.fovea.kernels.cpu;

/** {@link PairLoops} one pair at a time. */
final class ScalarPairLoops implements PairLoops {
  @Override
  public void split(float[] in, float[] out, int odds, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = in[2 * i];
      out[odds + i] = in[2 * i + 1];
    }
  }

  @Override
  public void sums(float[] in, int from, float[] out, int to, int count) {
    for (int i = 0; i < count; i++) {
      float a = in[from + 2 * i];
      float b = in[from + 2 * i + 1];
      out[to + i] = a + b;
    }
  }

  @Override
  public void maxima(float[] in, int from, float[] out, int to, int count) {
    for (int i = 0; i < count; i++) {
      float a = in[from + 2 * i];
      float b = in[from + 2 * i + 1];
      out[to + i] = a < b ? b : a;
    }
  }

  @Override
  public void minima(float[] in, int from, float[] out, int to, int count) {
    for (int i = 0; i < count; i++) {
      float a = in[from + 2 * i];
      float b = in[from + 2 * i + 1];
      out[to + i] = b < a ? b : a;
    }
  }
}
