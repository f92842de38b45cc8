package org.fovea.kernels.vector;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fovea.kernels.cpu.ArStrip.PITCH;
import static org.fovea.kernels.cpu.ArStrip.START;
import static org.fovea.kernels.cpu.ArStrip.WIDTH;
import static org.fovea.kernels.vector.Lanes.FLOATS;
import static org.fovea.kernels.vector.Lanes.FLOAT_LANES;
import static org.fovea.kernels.vector.VectorArLoops.MEAN;

import jdk.incubator.vector.FloatVector;
import org.fovea.kernels.cpu.ArStrip;

/** The prediction nᵀG⁻¹b from the {@link ArFactors}. */
final class ArSubstitution {
  private ArSubstitution() {}

  /** Writes the fitted predictions, and the means of the neighbours that may replace them. */
  static void predict(ArStrip strip, int row, int end) {
    int up = ArStrip.row(row - 1) + ArStrip.MARGIN;
    int level = ArStrip.row(row) + ArStrip.MARGIN;
    int down = ArStrip.row(row + 1) + ArStrip.MARGIN;
    float[] pixels = strip.pixels;
    float[] above = strip.above;
    float[] here = strip.here;
    float[] f = strip.factors;
    for (int x = START; x < end; x += FLOAT_LANES) {
      FloatVector a0 = fromArray(FLOATS, pixels, up + x - 1);
      FloatVector g00 = fromArray(FLOATS, above, x);
      FloatVector first = fromArray(FLOATS, above, x + 6 * PITCH);
      FloatVector b0 = first.sub(g00);
      FloatVector sum = a0.mul(b0).mul(fromArray(FLOATS, f, x));
      FloatVector a1 = fromArray(FLOATS, pixels, up + x).sub(a0);
      FloatVector b1 =
          fromArray(FLOATS, above, x + 5 * PITCH + 1)
              .sub(first)
              .sub(fromArray(FLOATS, above, x + PITCH).sub(g00));
      FloatVector m = fromArray(FLOATS, f, x + WIDTH);
      FloatVector a = m.fma(a0, a1);
      FloatVector b = m.fma(b0, b1);
      sum = a.mul(b).fma(fromArray(FLOATS, f, x + 2 * WIDTH), sum);
      FloatVector a2 = fromArray(FLOATS, pixels, up + x + 1).sub(a0);
      FloatVector b2 =
          fromArray(FLOATS, above, x + 4 * PITCH + 2)
              .sub(first)
              .sub(fromArray(FLOATS, above, x + 2 * PITCH).sub(g00));
      m = fromArray(FLOATS, f, x + 3 * WIDTH);
      a = m.fma(a0, a2);
      b = m.fma(b0, b2);
      m = fromArray(FLOATS, f, x + 4 * WIDTH);
      a = m.fma(a1, a);
      b = m.fma(b1, b);
      sum = a.mul(b).fma(fromArray(FLOATS, f, x + 5 * WIDTH), sum);
      FloatVector a3 = fromArray(FLOATS, pixels, level + x - 1).sub(a0);
      FloatVector b3 =
          fromArray(FLOATS, here, x + PITCH)
              .sub(first)
              .sub(fromArray(FLOATS, above, x + 5 * PITCH).sub(g00));
      m = fromArray(FLOATS, f, x + 6 * WIDTH);
      a = m.fma(a0, a3);
      b = m.fma(b0, b3);
      m = fromArray(FLOATS, f, x + 7 * WIDTH);
      a = m.fma(a1, a);
      b = m.fma(b1, b);
      m = fromArray(FLOATS, f, x + 8 * WIDTH);
      a = m.fma(a2, a);
      b = m.fma(b2, b);
      sum = a.mul(b).fma(fromArray(FLOATS, f, x + 9 * WIDTH), sum);
      FloatVector a4 = fromArray(FLOATS, pixels, level + x + 1).sub(a0);
      FloatVector b4 =
          fromArray(FLOATS, here, x + PITCH + 1)
              .sub(first)
              .sub(fromArray(FLOATS, above, x + 7 * PITCH).sub(g00));
      m = fromArray(FLOATS, f, x + 10 * WIDTH);
      a = m.fma(a0, a4);
      b = m.fma(b0, b4);
      m = fromArray(FLOATS, f, x + 11 * WIDTH);
      a = m.fma(a1, a);
      b = m.fma(b1, b);
      m = fromArray(FLOATS, f, x + 12 * WIDTH);
      a = m.fma(a2, a);
      b = m.fma(b2, b);
      m = fromArray(FLOATS, f, x + 13 * WIDTH);
      a = m.fma(a3, a);
      b = m.fma(b3, b);
      sum = a.mul(b).fma(fromArray(FLOATS, f, x + 14 * WIDTH), sum);
      FloatVector a5 = fromArray(FLOATS, pixels, down + x - 1).sub(a0);
      FloatVector b5 =
          fromArray(FLOATS, here, x + 4 * PITCH + 1)
              .sub(first)
              .sub(fromArray(FLOATS, above, x + 10 * PITCH).sub(g00));
      m = fromArray(FLOATS, f, x + 15 * WIDTH);
      a = m.fma(a0, a5);
      b = m.fma(b0, b5);
      m = fromArray(FLOATS, f, x + 16 * WIDTH);
      a = m.fma(a1, a);
      b = m.fma(b1, b);
      m = fromArray(FLOATS, f, x + 17 * WIDTH);
      a = m.fma(a2, a);
      b = m.fma(b2, b);
      m = fromArray(FLOATS, f, x + 18 * WIDTH);
      a = m.fma(a3, a);
      b = m.fma(b3, b);
      m = fromArray(FLOATS, f, x + 19 * WIDTH);
      a = m.fma(a4, a);
      b = m.fma(b4, b);
      sum = a.mul(b).fma(fromArray(FLOATS, f, x + 20 * WIDTH), sum);
      FloatVector a6 = fromArray(FLOATS, pixels, down + x).sub(a0);
      FloatVector b6 =
          fromArray(FLOATS, here, x + 5 * PITCH + 1)
              .sub(first)
              .sub(fromArray(FLOATS, above, x + 11 * PITCH).sub(g00));
      m = fromArray(FLOATS, f, x + 21 * WIDTH);
      a = m.fma(a0, a6);
      b = m.fma(b0, b6);
      m = fromArray(FLOATS, f, x + 22 * WIDTH);
      a = m.fma(a1, a);
      b = m.fma(b1, b);
      m = fromArray(FLOATS, f, x + 23 * WIDTH);
      a = m.fma(a2, a);
      b = m.fma(b2, b);
      m = fromArray(FLOATS, f, x + 24 * WIDTH);
      a = m.fma(a3, a);
      b = m.fma(b3, b);
      m = fromArray(FLOATS, f, x + 25 * WIDTH);
      a = m.fma(a4, a);
      b = m.fma(b4, b);
      m = fromArray(FLOATS, f, x + 26 * WIDTH);
      a = m.fma(a5, a);
      b = m.fma(b5, b);
      sum = a.mul(b).fma(fromArray(FLOATS, f, x + 27 * WIDTH), sum);
      FloatVector a7 = fromArray(FLOATS, pixels, down + x + 1).sub(a0);
      FloatVector b7 =
          fromArray(FLOATS, here, x + 6 * PITCH + 1)
              .sub(first)
              .sub(fromArray(FLOATS, above, x + 12 * PITCH).sub(g00));
      m = fromArray(FLOATS, f, x + 28 * WIDTH);
      a = m.fma(a0, a7);
      b = m.fma(b0, b7);
      m = fromArray(FLOATS, f, x + 29 * WIDTH);
      a = m.fma(a1, a);
      b = m.fma(b1, b);
      m = fromArray(FLOATS, f, x + 30 * WIDTH);
      a = m.fma(a2, a);
      b = m.fma(b2, b);
      m = fromArray(FLOATS, f, x + 31 * WIDTH);
      a = m.fma(a3, a);
      b = m.fma(b3, b);
      m = fromArray(FLOATS, f, x + 32 * WIDTH);
      a = m.fma(a4, a);
      b = m.fma(b4, b);
      m = fromArray(FLOATS, f, x + 33 * WIDTH);
      a = m.fma(a5, a);
      b = m.fma(b5, b);
      m = fromArray(FLOATS, f, x + 34 * WIDTH);
      a = m.fma(a6, a);
      b = m.fma(b6, b);
      sum = a.mul(b).fma(fromArray(FLOATS, f, x + 35 * WIDTH), sum);
      a0.sub(sum).intoArray(strip.predictions, x);
      a1.add(a2).add(a3).add(a4).add(a5).add(a6).add(a7).mul(0.125f).add(a0).intoArray(f, x + MEAN);
    }
  }
}
