package org.fovea.kernels.vector;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fovea.kernels.vector.Lanes.FLOATS;
import static org.fovea.kernels.vector.Lanes.FLOAT_LANES;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import org.fovea.kernels.Dictionary;
import org.fovea.kernels.Filters;
import org.fovea.kernels.cpu.SparseLoops;

/** {@link SparseLoops} with an atom in each lane. */
final class VectorSparseLoops implements SparseLoops {
  private static final int ATOMS = Dictionary.ATOMS;
  private static final int FREQUENCIES = Dictionary.FREQUENCIES;
  private static final float[] INDICES =
      Filters.toFloats(IntStream.range(0, ATOMS).asDoubleStream().toArray());

  @Override
  public void correlate(
      float[] in, int from, int pitch, float mean, float[] axis, float[] correlations) {
    // A vector may run over into the next 12 atoms. Going backwards, a later pass mends those.
    for (int l = (FREQUENCIES - 1) / FLOAT_LANES * FLOAT_LANES; l >= 0; l -= FLOAT_LANES) {
      across(in, from, pitch, mean, axis, l, correlations);
      down(axis, l, correlations);
    }
  }

  /** Transforms each row of the patch, into the spare room after the correlations. */
  private static void across(
      float[] in, int from, int pitch, float mean, float[] axis, int l, float[] correlations) {
    FloatVector a0 = fromArray(FLOATS, axis, l);
    FloatVector a1 = fromArray(FLOATS, axis, AXIS_PITCH + l);
    FloatVector a2 = fromArray(FLOATS, axis, 2 * AXIS_PITCH + l);
    FloatVector a3 = fromArray(FLOATS, axis, 3 * AXIS_PITCH + l);
    FloatVector a4 = fromArray(FLOATS, axis, 4 * AXIS_PITCH + l);
    FloatVector a5 = fromArray(FLOATS, axis, 5 * AXIS_PITCH + l);
    FloatVector a6 = fromArray(FLOATS, axis, 6 * AXIS_PITCH + l);
    FloatVector a7 = fromArray(FLOATS, axis, 7 * AXIS_PITCH + l);
    for (int y = 0; y < Dictionary.SIDE; y++) {
      int at = from + y * pitch;
      FloatVector sum = a0.mul(in[at] - mean);
      sum = a1.fma(broadcast(FLOATS, in[at + 1] - mean), sum);
      sum = a2.fma(broadcast(FLOATS, in[at + 2] - mean), sum);
      sum = a3.fma(broadcast(FLOATS, in[at + 3] - mean), sum);
      sum = a4.fma(broadcast(FLOATS, in[at + 4] - mean), sum);
      sum = a5.fma(broadcast(FLOATS, in[at + 5] - mean), sum);
      sum = a6.fma(broadcast(FLOATS, in[at + 6] - mean), sum);
      sum = a7.fma(broadcast(FLOATS, in[at + 7] - mean), sum);
      sum.intoArray(correlations, SPARE + y * FLOAT_LANES);
    }
  }

  private static void down(float[] axis, int l, float[] correlations) {
    FloatVector t0 = fromArray(FLOATS, correlations, SPARE);
    FloatVector t1 = fromArray(FLOATS, correlations, SPARE + FLOAT_LANES);
    FloatVector t2 = fromArray(FLOATS, correlations, SPARE + 2 * FLOAT_LANES);
    FloatVector t3 = fromArray(FLOATS, correlations, SPARE + 3 * FLOAT_LANES);
    FloatVector t4 = fromArray(FLOATS, correlations, SPARE + 4 * FLOAT_LANES);
    FloatVector t5 = fromArray(FLOATS, correlations, SPARE + 5 * FLOAT_LANES);
    FloatVector t6 = fromArray(FLOATS, correlations, SPARE + 6 * FLOAT_LANES);
    FloatVector t7 = fromArray(FLOATS, correlations, SPARE + 7 * FLOAT_LANES);
    for (int k = 0; k < FREQUENCIES; k++) {
      FloatVector sum = t0.mul(axis[k]);
      sum = t1.fma(broadcast(FLOATS, axis[AXIS_PITCH + k]), sum);
      sum = t2.fma(broadcast(FLOATS, axis[2 * AXIS_PITCH + k]), sum);
      sum = t3.fma(broadcast(FLOATS, axis[3 * AXIS_PITCH + k]), sum);
      sum = t4.fma(broadcast(FLOATS, axis[4 * AXIS_PITCH + k]), sum);
      sum = t5.fma(broadcast(FLOATS, axis[5 * AXIS_PITCH + k]), sum);
      sum = t6.fma(broadcast(FLOATS, axis[6 * AXIS_PITCH + k]), sum);
      sum = t7.fma(broadcast(FLOATS, axis[7 * AXIS_PITCH + k]), sum);
      sum.intoArray(correlations, k * FREQUENCIES + l);
    }
  }

  /** Compare and blend, since {@code max} spends several instructions on NaN and signed zeros. */
  @Override
  public int strongest(float[] correlations) {
    FloatVector x = FloatVector.zero(FLOATS);
    FloatVector y = x;
    FloatVector z = x;
    for (int atom = 0; atom < ATOMS; atom += 3 * FLOAT_LANES) {
      FloatVector nextX = fromArray(FLOATS, correlations, atom).abs();
      FloatVector nextY = fromArray(FLOATS, correlations, atom + FLOAT_LANES).abs();
      FloatVector nextZ = fromArray(FLOATS, correlations, atom + 2 * FLOAT_LANES).abs();
      x = x.blend(nextX, x.lt(nextX));
      y = y.blend(nextY, y.lt(nextY));
      z = z.blend(nextZ, z.lt(nextZ));
    }
    x = x.blend(y, x.lt(y));
    // The bits of floats with no sign sort as the floats do.
    float magnitude =
        Float.intBitsToFloat(
            x.blend(z, x.lt(z)).reinterpretAsInts().reduceLanes(VectorOperators.MAX));
    if (magnitude < Dictionary.MIN_CORRELATION) {
      return -1;
    }
    FloatVector tied = broadcast(FLOATS, magnitude * Dictionary.TIE);
    FloatVector first = broadcast(FLOATS, (float) ATOMS);
    for (int atom = ATOMS - FLOAT_LANES; atom >= 0; atom -= FLOAT_LANES) {
      first =
          fromArray(FLOATS, INDICES, atom)
              .blend(first, fromArray(FLOATS, correlations, atom).abs().lt(tied));
    }
    return (int) Float.intBitsToFloat(first.reinterpretAsInts().reduceLanes(VectorOperators.MIN));
  }

  @Override
  public void deflate(
      float[] gram,
      int atom,
      float[] basis,
      int step,
      float scale,
      float gain,
      float[] correlations) {
    FloatVector loss = broadcast(FLOATS, -gain);
    // 144 is a multiple of three vectors at every width.
    for (int x = 0; x < ATOMS; x += 3 * FLOAT_LANES) {
      int y = x + FLOAT_LANES;
      int z = y + FLOAT_LANES;
      FloatVector partX = fromArray(FLOATS, gram, atom * ATOMS + x);
      FloatVector partY = fromArray(FLOATS, gram, atom * ATOMS + y);
      FloatVector partZ = fromArray(FLOATS, gram, atom * ATOMS + z);
      for (int j = 0; j < step; j++) {
        FloatVector overlap = broadcast(FLOATS, -basis[j * ATOMS + atom]);
        partX = fromArray(FLOATS, basis, j * ATOMS + x).fma(overlap, partX);
        partY = fromArray(FLOATS, basis, j * ATOMS + y).fma(overlap, partY);
        partZ = fromArray(FLOATS, basis, j * ATOMS + z).fma(overlap, partZ);
      }
      partX = partX.mul(scale);
      partY = partY.mul(scale);
      partZ = partZ.mul(scale);
      partX.intoArray(basis, step * ATOMS + x);
      partY.intoArray(basis, step * ATOMS + y);
      partZ.intoArray(basis, step * ATOMS + z);
      partX.fma(loss, fromArray(FLOATS, correlations, x)).intoArray(correlations, x);
      partY.fma(loss, fromArray(FLOATS, correlations, y)).intoArray(correlations, y);
      partZ.fma(loss, fromArray(FLOATS, correlations, z)).intoArray(correlations, z);
    }
  }

  @Override
  public void synthesise(
      float[] atoms, int[] chosen, float[] coefficients, int count, float[] patch) {
    for (int i = 0; i < Dictionary.SAMPLES; i += 2 * FLOAT_LANES) {
      FloatVector first = FloatVector.zero(FLOATS);
      FloatVector second = first;
      for (int j = 0; j < count; j++) {
        FloatVector coefficient = broadcast(FLOATS, coefficients[j]);
        int at = chosen[j] * Dictionary.SAMPLES + i;
        first = fromArray(FLOATS, atoms, at).fma(coefficient, first);
        second = fromArray(FLOATS, atoms, at + FLOAT_LANES).fma(coefficient, second);
      }
      first.intoArray(patch, i);
      second.intoArray(patch, i + FLOAT_LANES);
    }
  }
}
