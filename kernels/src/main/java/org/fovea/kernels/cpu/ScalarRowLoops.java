package org.fovea.kernels.cpu;

import java.util.Arrays;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Filters;
import org.fovea.kernels.FixedGray;

/** {@link RowLoops} one sample at a time. */
final class ScalarRowLoops implements RowLoops {
  private static final int TAPS = Filters.MSCN_WINDOW;

  @Override
  public void gray(int[] pixels, int from, float[] out, int to, int count) {
    for (int x = 0; x < count; x++) {
      out[to + x] = FixedGray.of(pixels[from + x]);
    }
  }

  @Override
  public void channel(int[] pixels, int from, Channel channel, float[] out, int to, int count) {
    for (int x = 0; x < count; x++) {
      out[to + x] = channel.of(pixels[from + x]);
    }
  }

  @Override
  public void pack(
      float[] red, float[] green, float[] blue, int from, int[] out, int to, int count) {
    for (int x = 0; x < count; x++) {
      out[to + x] =
          level(red[from + x]) << 16 | level(green[from + x]) << 8 | level(blue[from + x]);
    }
  }

  private static int level(float sample) {
    return Math.max(0, Math.min(255, (int) (sample + 0.5)));
  }

  @Override
  public void weightedSum(
      float[] in, int[] starts, float[] weights, float[] out, int to, int count) {
    Arrays.fill(out, to, to + count, 0);
    for (int t = 0; t < weights.length; t++) {
      int from = starts[t];
      float weight = weights[t];
      for (int x = 0; x < count; x++) {
        out[to + x] = Math.fma(in[from + x], weight, out[to + x]);
      }
    }
  }

  @Override
  public void pairMoments(
      float[] u, int[] startsU, float[] v, int[] startsV, float[] weights, float[] out, int pitch) {
    Arrays.fill(out, 0, 5 * pitch, 0);
    for (int t = 0; t < weights.length; t++) {
      float weight = weights[t];
      for (int x = 0; x < pitch; x++) {
        float a = u[startsU[t] + x];
        float b = v[startsV[t] + x];
        out[x] = Math.fma(a, weight, out[x]);
        out[pitch + x] = Math.fma(b, weight, out[pitch + x]);
        out[2 * pitch + x] = Math.fma(a * a, weight, out[2 * pitch + x]);
        out[3 * pitch + x] = Math.fma(b * b, weight, out[3 * pitch + x]);
        out[4 * pitch + x] = Math.fma(a * b, weight, out[4 * pitch + x]);
      }
    }
  }

  @Override
  public void columnMoments(
      float[] in, int[] starts, float[] weights, float[] means, float[] variances, int count) {
    for (int x = 0; x < count; x++) {
      float mean = 0;
      for (int t = 0; t < TAPS; t++) {
        mean = Math.fma(in[starts[t] + x], weights[t], mean);
      }
      float variance = 0;
      for (int t = 0; t < TAPS; t++) {
        float offset = in[starts[t] + x] - mean;
        variance = Math.fma(offset * offset, weights[t], variance);
      }
      means[TAPS / 2 + x] = mean;
      variances[TAPS / 2 + x] = variance;
    }
  }

  @Override
  public void normalise(
      float[] in,
      float[] means,
      float[] variances,
      float[] weights,
      float[] out,
      int at,
      int count) {
    for (int x = 0; x < count; x++) {
      float mean = 0;
      for (int t = 0; t < TAPS; t++) {
        mean = Math.fma(means[x + t], weights[t], mean);
      }
      float variance = 0;
      for (int t = 0; t < TAPS; t++) {
        float spread = means[x + t] - mean;
        variance = Math.fma(Math.fma(spread, spread, variances[x + t]), weights[t], variance);
      }
      float offset = in[at + x] - mean;
      out[at + x] =
          Math.abs(offset) < Filters.MSCN_DEAD_ZONE
              ? 0
              : offset / ((float) Math.sqrt(variance) + 1);
    }
  }
}
