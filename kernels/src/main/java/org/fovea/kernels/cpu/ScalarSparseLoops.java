package org.fovea.kernels.cpu;

import java.util.Arrays;
import org.fovea.kernels.Dictionary;

/** {@link SparseLoops} one atom at a time. */
final class ScalarSparseLoops implements SparseLoops {
  private static final int SIDE = Dictionary.SIDE;
  private static final int ATOMS = Dictionary.ATOMS;
  private static final int FREQUENCIES = Dictionary.FREQUENCIES;

  @Override
  public void correlate(
      float[] in, int from, int pitch, float mean, float[] axis, float[] correlations) {
    Arrays.fill(correlations, 0);
    for (int y = 0; y < SIDE; y++) {
      for (int l = 0; l < FREQUENCIES; l++) {
        float across = 0;
        for (int x = 0; x < SIDE; x++) {
          across = Math.fma(axis[x * AXIS_PITCH + l], in[from + y * pitch + x] - mean, across);
        }
        for (int k = 0; k < FREQUENCIES; k++) {
          int atom = k * FREQUENCIES + l;
          correlations[atom] = Math.fma(across, axis[y * AXIS_PITCH + k], correlations[atom]);
        }
      }
    }
  }

  @Override
  public int strongest(float[] correlations) {
    float largest = 0;
    for (int atom = 0; atom < ATOMS; atom++) {
      largest = Math.max(largest, Math.abs(correlations[atom]));
    }
    if (largest < Dictionary.MIN_CORRELATION) {
      return -1;
    }
    int atom = 0;
    while (Math.abs(correlations[atom]) < largest * Dictionary.TIE) {
      atom++;
    }
    return atom;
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
    for (int other = 0; other < ATOMS; other++) {
      float part = gram[atom * ATOMS + other];
      for (int j = 0; j < step; j++) {
        part = Math.fma(basis[j * ATOMS + other], -basis[j * ATOMS + atom], part);
      }
      part *= scale;
      basis[step * ATOMS + other] = part;
      correlations[other] = Math.fma(part, -gain, correlations[other]);
    }
  }

  @Override
  public void synthesise(
      float[] atoms, int[] chosen, float[] coefficients, int count, float[] patch) {
    for (int i = 0; i < Dictionary.SAMPLES; i++) {
      float sum = 0;
      for (int j = 0; j < count; j++) {
        sum = Math.fma(atoms[chosen[j] * Dictionary.SAMPLES + i], coefficients[j], sum);
      }
      patch[i] = sum;
    }
  }
}
