package org.fovea.kernels.cpu;

import java.util.Arrays;
import org.fovea.kernels.TileFormula;

/** A thread's row buffers. A strip may use them freely, since no strip runs inside another. */
final class Scratch {
  private static final ThreadLocal<Scratch> LOCAL = ThreadLocal.withInitial(Scratch::new);
  private static final int SLACK = 3 * Loops.MAX_LANES;

  final ArStrip ar = new ArStrip();
  private final float[][] floats = new float[TileFormula.MAX_DEPTH][0];
  private final int[][] ints = new int[4][0];

  static Scratch local() {
    return LOCAL.get();
  }

  /** A buffer with leftover contents and room for vectors to overrun {@code length}. */
  float[] floats(int slot, int length) {
    if (floats[slot].length < length + SLACK) {
      floats[slot] = new float[length + SLACK];
    }
    return floats[slot];
  }

  float[] zeros(int slot, int length) {
    float[] buffer = floats(slot, length);
    Arrays.fill(buffer, 0, length + SLACK, 0);
    return buffer;
  }

  int[] ints(int slot, int length) {
    if (ints[slot].length < length + SLACK) {
      ints[slot] = new int[length + SLACK];
    }
    return ints[slot];
  }

  /** first, first + step, …: where the taps of a filter start. */
  int[] starts(int slot, int taps, int first, int step) {
    int[] starts = ints(slot, taps);
    for (int t = 0; t < taps; t++) {
      starts[t] = first + t * step;
    }
    return starts;
  }
}
