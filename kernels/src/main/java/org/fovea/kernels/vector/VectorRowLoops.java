package org.fovea.kernels.vector;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fovea.kernels.vector.Lanes.FLOATS;
import static org.fovea.kernels.vector.Lanes.FLOAT_LANES;
import static org.fovea.kernels.vector.Lanes.INTS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Filters;
import org.fovea.kernels.FixedGray;
import org.fovea.kernels.cpu.RowLoops;

/** {@link RowLoops} a vector at a time. */
final class VectorRowLoops implements RowLoops {
  private static final int TAPS = Filters.MSCN_WINDOW;

  @Override
  public void gray(int[] pixels, int from, float[] out, int to, int count) {
    int x = 0;
    for (; x <= count - FLOAT_LANES; x += FLOAT_LANES) {
      IntVector pixel = IntVector.fromArray(INTS, pixels, from + x);
      IntVector red = pixel.lanewise(VectorOperators.LSHR, 16).and(255);
      IntVector green = pixel.lanewise(VectorOperators.LSHR, 8).and(255);
      IntVector blue = pixel.and(255);
      IntVector low =
          red.mul(FixedGray.RED_LOW)
              .add(green.mul(FixedGray.GREEN_LOW))
              .add(blue.mul(FixedGray.BLUE_LOW));
      IntVector high =
          red.mul(FixedGray.RED_HIGH)
              .add(green.mul(FixedGray.GREEN_HIGH))
              .add(blue.mul(FixedGray.BLUE_HIGH));
      IntVector sum =
          high.add(low.lanewise(VectorOperators.LSHR, FixedGray.BITS)).add(FixedGray.HALF);
      ((FloatVector)
              sum.lanewise(VectorOperators.LSHR, FixedGray.BITS).convert(VectorOperators.I2F, 0))
          .intoArray(out, to + x);
    }
    for (; x < count; x++) {
      out[to + x] = FixedGray.of(pixels[from + x]);
    }
  }

  @Override
  public void channel(int[] pixels, int from, Channel channel, float[] out, int to, int count) {
    int x = 0;
    for (; x <= count - FLOAT_LANES; x += FLOAT_LANES) {
      IntVector pixel = IntVector.fromArray(INTS, pixels, from + x);
      FloatVector red =
          (FloatVector)
              pixel.lanewise(VectorOperators.LSHR, 16).and(255).convert(VectorOperators.I2F, 0);
      FloatVector green =
          (FloatVector)
              pixel.lanewise(VectorOperators.LSHR, 8).and(255).convert(VectorOperators.I2F, 0);
      FloatVector blue = (FloatVector) pixel.and(255).convert(VectorOperators.I2F, 0);
      red.mul(channel.red)
          .add(green.mul(channel.green))
          .add(blue.mul(channel.blue))
          .intoArray(out, to + x);
    }
    for (; x < count; x++) {
      out[to + x] = channel.of(pixels[from + x]);
    }
  }

  @Override
  public void weightedSum(
      float[] in, int[] starts, float[] weights, float[] out, int to, int count) {
    int x = 0;
    // Four sums at once hide the latency of the multiply-adds.
    for (; x <= count - 4 * FLOAT_LANES; x += 4 * FLOAT_LANES) {
      FloatVector sum0 = FloatVector.zero(FLOATS);
      FloatVector sum1 = sum0;
      FloatVector sum2 = sum0;
      FloatVector sum3 = sum0;
      for (int t = 0; t < weights.length; t++) {
        FloatVector weight = broadcast(FLOATS, weights[t]);
        int at = starts[t] + x;
        sum0 = fromArray(FLOATS, in, at).fma(weight, sum0);
        sum1 = fromArray(FLOATS, in, at + FLOAT_LANES).fma(weight, sum1);
        sum2 = fromArray(FLOATS, in, at + 2 * FLOAT_LANES).fma(weight, sum2);
        sum3 = fromArray(FLOATS, in, at + 3 * FLOAT_LANES).fma(weight, sum3);
      }
      sum0.intoArray(out, to + x);
      sum1.intoArray(out, to + x + FLOAT_LANES);
      sum2.intoArray(out, to + x + 2 * FLOAT_LANES);
      sum3.intoArray(out, to + x + 3 * FLOAT_LANES);
    }
    for (; x < count; x += FLOAT_LANES) {
      FloatVector sum = FloatVector.zero(FLOATS);
      for (int t = 0; t < weights.length; t++) {
        sum = fromArray(FLOATS, in, starts[t] + x).fma(broadcast(FLOATS, weights[t]), sum);
      }
      sum.intoArray(out, to + x);
    }
  }

  @Override
  public void weightedProducts(
      float[] a, int[] startsA, float[] b, int[] startsB, float[] weights, float[] out, int count) {
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector sum = FloatVector.zero(FLOATS);
      for (int t = 0; t < weights.length; t++) {
        FloatVector product =
            fromArray(FLOATS, a, startsA[t] + x).mul(fromArray(FLOATS, b, startsB[t] + x));
        sum = product.fma(broadcast(FLOATS, weights[t]), sum);
      }
      sum.intoArray(out, x);
    }
  }

  @Override
  public void columnMoments(
      float[] in, int[] starts, float[] weights, float[] means, float[] variances, int count) {
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector mean = FloatVector.zero(FLOATS);
      for (int t = 0; t < TAPS; t++) {
        mean = fromArray(FLOATS, in, starts[t] + x).fma(broadcast(FLOATS, weights[t]), mean);
      }
      FloatVector variance = FloatVector.zero(FLOATS);
      for (int t = 0; t < TAPS; t++) {
        FloatVector offset = fromArray(FLOATS, in, starts[t] + x).sub(mean);
        variance = offset.mul(offset).fma(broadcast(FLOATS, weights[t]), variance);
      }
      mean.intoArray(means, TAPS / 2 + x);
      variance.intoArray(variances, TAPS / 2 + x);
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
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector zero = FloatVector.zero(FLOATS);
      FloatVector mean = zero;
      for (int t = 0; t < TAPS; t++) {
        mean = fromArray(FLOATS, means, x + t).fma(broadcast(FLOATS, weights[t]), mean);
      }
      FloatVector variance = zero;
      for (int t = 0; t < TAPS; t++) {
        FloatVector spread = fromArray(FLOATS, means, x + t).sub(mean);
        variance =
            spread
                .fma(spread, fromArray(FLOATS, variances, x + t))
                .fma(broadcast(FLOATS, weights[t]), variance);
      }
      FloatVector offset = fromArray(FLOATS, in, at + x).sub(mean);
      offset
          .div(variance.sqrt().add(1))
          .blend(zero, offset.abs().lt(Filters.MSCN_DEAD_ZONE))
          .intoArray(out, at + x);
    }
  }
}
