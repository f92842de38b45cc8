package org.fovea.kernels;

import java.util.Arrays;

/**
 * The overcomplete DCT dictionary A ⊗ A: 144 unit atoms over an 8×8 patch. Atom 12k + l has
 * frequency k down and l across. Atom 0 is constant, and orthogonal to all the others.
 */
public final class Dictionary {
  public static final int SIDE = 8;
  public static final int SAMPLES = SIDE * SIDE;
  public static final int FREQUENCIES = 12;
  public static final int ATOMS = FREQUENCIES * FREQUENCIES;
  public static final int MAX_ATOMS = 20;

  /** Pursuit ends once the squared residual is smaller. */
  public static final double MIN_ENERGY = 1e-6;

  /** The same rule for Batch-OMP, which sees only correlations: none exceeds the residual. */
  public static final float MIN_CORRELATION = 1e-3f;

  /** An atom with less squared length than this outside the chosen ones' span adds only noise. */
  public static final float MIN_PIVOT = 1e-4f;

  /** Correlations within this factor of the largest are tied, and the first of them wins. */
  public static final float TIE = 1 - 4e-6f;

  private static final double[][] AXIS = axis();

  private Dictionary() {}

  private static double[][] axis() {
    double[][] axis = new double[FREQUENCIES][SIDE];
    for (int k = 0; k < FREQUENCIES; k++) {
      double mean = 0;
      for (int i = 0; i < SIDE; i++) {
        axis[k][i] = StrictMath.cos(i * k * Math.PI / FREQUENCIES);
        mean += k == 0 ? 0 : axis[k][i] / SIDE;
      }
      double energy = 0;
      for (int i = 0; i < SIDE; i++) {
        axis[k][i] -= mean;
        energy += axis[k][i] * axis[k][i];
      }
      for (int i = 0; i < SIDE; i++) {
        axis[k][i] /= Math.sqrt(energy);
      }
    }
    return axis;
  }

  /** One sample of one atom. */
  public static double sample(int atom, int sample) {
    return AXIS[atom / FREQUENCIES][sample / SIDE] * AXIS[atom % FREQUENCIES][sample % SIDE];
  }

  /** A, with {@code pitch} entries from one sample's frequencies to the next's. */
  public static float[] axisTable(int pitch) {
    float[] table = new float[SIDE * pitch];
    for (int i = 0; i < SIDE; i++) {
      for (int k = 0; k < FREQUENCIES; k++) {
        table[i * pitch + k] = (float) AXIS[k][i];
      }
    }
    return table;
  }

  /** The atoms, one after another. */
  public static float[] atomTable() {
    float[] table = new float[ATOMS * SAMPLES];
    for (int i = 0; i < table.length; i++) {
      table[i] = (float) sample(i / SAMPLES, i % SAMPLES);
    }
    // The constant atom must give a patch's mean back exactly.
    Arrays.fill(table, 0, SAMPLES, 1f / SIDE);
    return table;
  }

  /** The inner products of all pairs of atoms. */
  public static float[] gramTable() {
    double[][] products = new double[FREQUENCIES][FREQUENCIES];
    products[0][0] = 1;
    for (int k = 1; k < FREQUENCIES; k++) {
      for (int l = 1; l < FREQUENCIES; l++) {
        for (int i = 0; i < SIDE; i++) {
          products[k][l] += AXIS[k][i] * AXIS[l][i];
        }
      }
    }
    float[] table = new float[ATOMS * ATOMS];
    for (int a = 0; a < ATOMS; a++) {
      for (int b = 0; b < ATOMS; b++) {
        double down = products[a / FREQUENCIES][b / FREQUENCIES];
        table[a * ATOMS + b] = (float) (down * products[a % FREQUENCIES][b % FREQUENCIES]);
      }
    }
    return table;
  }

  /** How many patches cover a line: those at stride 8, and a last one flush with the edge. */
  public static int patches(int length) {
    return (length + SIDE - 1) / SIDE;
  }

  /** Where a patch starts. */
  public static int start(int patch, int length) {
    return Math.min(patch * SIDE, length - SIDE);
  }
}
