package org.fovea.kernels.vector;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fovea.kernels.vector.Lanes.FLOATS;
import static org.fovea.kernels.vector.Lanes.FLOAT_LANES;
import static org.fovea.kernels.vector.Lanes.INTS;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Filters;
import org.fovea.kernels.FixedGray;
import org.fovea.kernels.cpu.Loops;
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
    FloatVector redWeight = broadcast(FLOATS, channel.red);
    FloatVector greenWeight = broadcast(FLOATS, channel.green);
    FloatVector blueWeight = broadcast(FLOATS, channel.blue);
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
      blue.fma(blueWeight, green.fma(greenWeight, red.mul(redWeight))).intoArray(out, to + x);
    }
    for (; x < count; x++) {
      out[to + x] = channel.of(pixels[from + x]);
    }
  }

  @Override
  public void pack(
      float[] red, float[] green, float[] blue, int from, int[] out, int to, int count) {
    int x = 0;
    for (; x <= count - FLOAT_LANES; x += FLOAT_LANES) {
      IntVector pixel = IntVector.zero(INTS);
      for (int channel = 0; channel < 3; channel++) {
        FloatVector sample =
            fromArray(FLOATS, channel == 0 ? red : channel == 1 ? green : blue, from + x);
        FloatVector nearest = sample.add(Lanes.ROUNDER);
        FloatVector down = sample.sub(nearest.sub(Lanes.ROUNDER));
        IntVector level = nearest.blend(nearest.add(1), down.eq(0.5f)).reinterpretAsInts();
        pixel =
            pixel
                .lanewise(VectorOperators.LSHL, 8)
                .or(level.sub(Lanes.ROUNDED_ZERO).max(0).min(255));
      }
      pixel.intoArray(out, to + x);
    }
    Loops.SCALAR.rows().pack(red, green, blue, from + x, out, to + x, count - x);
  }

  /**
   * A fixed number of taps in each pass, so that their weights and bounds checks leave the loop.
   */
  @Override
  public void weightedSum(
      float[] in, int[] starts, float[] weights, float[] out, int to, int count) {
    int done = 0;
    if (weights.length >= 7) {
      eightTaps(in, starts, weights, out, to, count);
      done = 8;
    } else {
      Arrays.fill(out, to, to + (count + FLOAT_LANES - 1) / FLOAT_LANES * FLOAT_LANES, 0);
    }
    for (; done < weights.length; done += 3) {
      addThreeTaps(in, starts, weights, done, out, to, count);
    }
  }

  /** A tap that the filter lacks has a weight of 0, which changes no bit. */
  private static void eightTaps(
      float[] in, int[] starts, float[] weights, float[] out, int to, int count) {
    FloatVector w0 = broadcast(FLOATS, weights[0]);
    FloatVector w1 = broadcast(FLOATS, weights[1]);
    FloatVector w2 = broadcast(FLOATS, weights[2]);
    FloatVector w3 = broadcast(FLOATS, weights[3]);
    FloatVector w4 = broadcast(FLOATS, weights[4]);
    FloatVector w5 = broadcast(FLOATS, weights[5]);
    FloatVector w6 = broadcast(FLOATS, weights[6]);
    FloatVector w7 = broadcast(FLOATS, weights.length > 7 ? weights[7] : 0);
    int row0 = starts[0];
    int row1 = starts[1];
    int row2 = starts[2];
    int row3 = starts[3];
    int row4 = starts[4];
    int row5 = starts[5];
    int row6 = starts[6];
    int row7 = starts[Math.min(7, weights.length - 1)];
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector sum = fromArray(FLOATS, in, row0 + x).fma(w0, FloatVector.zero(FLOATS));
      sum = fromArray(FLOATS, in, row1 + x).fma(w1, sum);
      sum = fromArray(FLOATS, in, row2 + x).fma(w2, sum);
      sum = fromArray(FLOATS, in, row3 + x).fma(w3, sum);
      sum = fromArray(FLOATS, in, row4 + x).fma(w4, sum);
      sum = fromArray(FLOATS, in, row5 + x).fma(w5, sum);
      sum = fromArray(FLOATS, in, row6 + x).fma(w6, sum);
      sum = fromArray(FLOATS, in, row7 + x).fma(w7, sum);
      sum.intoArray(out, to + x);
    }
  }

  private static void addThreeTaps(
      float[] in, int[] starts, float[] weights, int first, float[] out, int to, int count) {
    int last = weights.length - 1;
    FloatVector w0 = broadcast(FLOATS, weights[first]);
    FloatVector w1 = broadcast(FLOATS, first + 1 <= last ? weights[first + 1] : 0);
    FloatVector w2 = broadcast(FLOATS, first + 2 <= last ? weights[first + 2] : 0);
    int row0 = starts[first];
    int row1 = starts[Math.min(first + 1, last)];
    int row2 = starts[Math.min(first + 2, last)];
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector sum = fromArray(FLOATS, in, row0 + x).fma(w0, fromArray(FLOATS, out, to + x));
      sum = fromArray(FLOATS, in, row1 + x).fma(w1, sum);
      fromArray(FLOATS, in, row2 + x).fma(w2, sum).intoArray(out, to + x);
    }
  }

  @Override
  public void pairMoments(
      float[] u, int[] startsU, float[] v, int[] startsV, float[] weights, float[] out, int pitch) {
    for (int x = 0; x < pitch; x += FLOAT_LANES) {
      FloatVector sumU = FloatVector.zero(FLOATS);
      FloatVector sumV = sumU;
      FloatVector sumUu = sumU;
      FloatVector sumVv = sumU;
      FloatVector sumUv = sumU;
      for (int t = 0; t < weights.length; t++) {
        FloatVector weight = broadcast(FLOATS, weights[t]);
        FloatVector a = fromArray(FLOATS, u, startsU[t] + x);
        FloatVector b = fromArray(FLOATS, v, startsV[t] + x);
        sumU = a.fma(weight, sumU);
        sumV = b.fma(weight, sumV);
        sumUu = a.mul(a).fma(weight, sumUu);
        sumVv = b.mul(b).fma(weight, sumVv);
        sumUv = a.mul(b).fma(weight, sumUv);
      }
      sumU.intoArray(out, x);
      sumV.intoArray(out, pitch + x);
      sumUu.intoArray(out, 2 * pitch + x);
      sumVv.intoArray(out, 3 * pitch + x);
      sumUv.intoArray(out, 4 * pitch + x);
    }
  }

  /** The seven taps are symmetric. Written out, they and the bounds checks leave the loop. */
  @Override
  public void columnMoments(
      float[] in, int[] starts, float[] weights, float[] means, float[] variances, int count) {
    FloatVector w0 = broadcast(FLOATS, weights[0]);
    FloatVector w1 = broadcast(FLOATS, weights[1]);
    FloatVector w2 = broadcast(FLOATS, weights[2]);
    FloatVector w3 = broadcast(FLOATS, weights[3]);
    int row0 = starts[0];
    int row1 = starts[1];
    int row2 = starts[2];
    int row3 = starts[3];
    int row4 = starts[4];
    int row5 = starts[5];
    int row6 = starts[6];
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector g0 = fromArray(FLOATS, in, row0 + x);
      FloatVector g1 = fromArray(FLOATS, in, row1 + x);
      FloatVector g2 = fromArray(FLOATS, in, row2 + x);
      FloatVector g3 = fromArray(FLOATS, in, row3 + x);
      FloatVector g4 = fromArray(FLOATS, in, row4 + x);
      FloatVector g5 = fromArray(FLOATS, in, row5 + x);
      FloatVector g6 = fromArray(FLOATS, in, row6 + x);
      FloatVector mean = g3.fma(w3, g2.fma(w2, g1.fma(w1, g0.mul(w0))));
      mean = g6.fma(w0, g5.fma(w1, g4.fma(w2, mean)));
      g0 = g0.sub(mean);
      g1 = g1.sub(mean);
      g2 = g2.sub(mean);
      g3 = g3.sub(mean);
      g4 = g4.sub(mean);
      g5 = g5.sub(mean);
      g6 = g6.sub(mean);
      FloatVector variance = g2.mul(g2).fma(w2, g1.mul(g1).fma(w1, g0.mul(g0).mul(w0)));
      variance = g4.mul(g4).fma(w2, g3.mul(g3).fma(w3, variance));
      variance = g6.mul(g6).fma(w0, g5.mul(g5).fma(w1, variance));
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
    FloatVector w0 = broadcast(FLOATS, weights[0]);
    FloatVector w1 = broadcast(FLOATS, weights[1]);
    FloatVector w2 = broadcast(FLOATS, weights[2]);
    FloatVector w3 = broadcast(FLOATS, weights[3]);
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector m0 = fromArray(FLOATS, means, x);
      FloatVector m1 = fromArray(FLOATS, means, x + 1);
      FloatVector m2 = fromArray(FLOATS, means, x + 2);
      FloatVector m3 = fromArray(FLOATS, means, x + 3);
      FloatVector m4 = fromArray(FLOATS, means, x + 4);
      FloatVector m5 = fromArray(FLOATS, means, x + 5);
      FloatVector m6 = fromArray(FLOATS, means, x + 6);
      FloatVector mean = m3.fma(w3, m2.fma(w2, m1.fma(w1, m0.mul(w0))));
      mean = m6.fma(w0, m5.fma(w1, m4.fma(w2, mean)));
      m0 = m0.sub(mean);
      m1 = m1.sub(mean);
      m2 = m2.sub(mean);
      m3 = m3.sub(mean);
      m4 = m4.sub(mean);
      m5 = m5.sub(mean);
      m6 = m6.sub(mean);
      FloatVector variance = m0.fma(m0, fromArray(FLOATS, variances, x)).mul(w0);
      variance = m1.fma(m1, fromArray(FLOATS, variances, x + 1)).fma(w1, variance);
      variance = m2.fma(m2, fromArray(FLOATS, variances, x + 2)).fma(w2, variance);
      variance = m3.fma(m3, fromArray(FLOATS, variances, x + 3)).fma(w3, variance);
      variance = m4.fma(m4, fromArray(FLOATS, variances, x + 4)).fma(w2, variance);
      variance = m5.fma(m5, fromArray(FLOATS, variances, x + 5)).fma(w1, variance);
      variance = m6.fma(m6, fromArray(FLOATS, variances, x + 6)).fma(w0, variance);
      fromArray(FLOATS, in, at + x).sub(mean).intoArray(means, x);
      variance.intoArray(variances, x);
    }
    // Apart, the long waits of the root and the division overlap from one vector to the next.
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector offset = fromArray(FLOATS, means, x);
      offset
          .div(fromArray(FLOATS, variances, x).sqrt().add(1))
          .blend(FloatVector.zero(FLOATS), offset.abs().lt(Filters.MSCN_DEAD_ZONE))
          .intoArray(out, at + x);
    }
  }
}
