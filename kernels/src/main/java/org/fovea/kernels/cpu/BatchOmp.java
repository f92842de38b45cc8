package org.fovea.kernels.cpu;

import java.util.BitSet;
import java.util.function.IntPredicate;
import org.fovea.kernels.Dictionary;
import org.fovea.kernels.Plane;

/**
 * Batch-OMP (Rubinstein, Zibulevsky and Elad): with the atoms' Gram matrix at hand, pursuit updates
 * the correlations and never forms the residual. An instance is one strip's working memory.
 */
final class BatchOmp {
  private static final int SIDE = Dictionary.SIDE;
  private static final int ATOMS = Dictionary.ATOMS;
  private static final float[] AXIS = Dictionary.axisTable(SparseLoops.AXIS_PITCH);
  private static final float[] GRAM = Dictionary.gramTable();
  private static final float[] ATOM_TABLE = Dictionary.atomTable();
  private static final float[] ONES = {1, 1, 1, 1, 1, 1, 1, 1};
  private static final ThreadLocal<BatchOmp> LOCAL = ThreadLocal.withInitial(BatchOmp::new);

  private final float[] correlations = new float[SparseLoops.SPARE + SIDE * Loops.MAX_LANES];
  private final float[] basis = new float[Dictionary.MAX_ATOMS * ATOMS];
  private final int[] chosen = new int[Dictionary.MAX_ATOMS];
  private final float[] scales = new float[Dictionary.MAX_ATOMS];
  private final float[] coefficients = new float[Dictionary.MAX_ATOMS];
  private final float[] patch = new float[Dictionary.SAMPLES];

  /** Which patches to predict. What the prediction holds elsewhere means nothing. */
  interface Wanted {
    /** For the row of patches that starts at this line, by the column at which each starts. */
    IntPredicate inRow(int top);
  }

  static final Wanted ALL = top -> left -> true;

  private BatchOmp() {}

  /** The patches that hold a chosen pixel. Pixels are numbered row by row. */
  static Wanted holding(BitSet chosen, Plane gray) {
    int width = gray.width();
    return top -> {
      BitSet columns = new BitSet(width);
      for (int y = top; y < top + SIDE; y++) {
        columns.or(chosen.get(y * width, (y + 1) * width));
      }
      return left -> {
        int next = columns.nextSetBit(left);
        return next >= 0 && next < left + SIDE;
      };
    };
  }

  static FloatPlane predict(
      Loops loops, Bands bands, FloatPlane gray, int atoms, Wanted wanted, FloatPlane out) {
    int whole = gray.height() / SIDE;
    bands
        .strips()
        .forEach(
            whole,
            row ->
                LOCAL
                    .get()
                    .patchRow(
                        loops, gray, row * SIDE, atoms, wanted, out.samples, out.row(row * SIDE)));
    if (whole * SIDE < gray.height()) {
      int top = gray.height() - SIDE;
      float[] flush = Scratch.local().floats(1, SIDE * gray.pitch);
      LOCAL.get().patchRow(loops, gray, top, atoms, wanted, flush, 0);
      int overlap = (whole * SIDE - top) * gray.pitch;
      for (int i = 0; i < SIDE * gray.pitch; i++) {
        int at = out.row(top) + i;
        out.samples[at] = i < overlap ? (out.samples[at] + flush[i]) / 2 : flush[i];
      }
    }
    return out;
  }

  private void patchRow(
      Loops loops, FloatPlane gray, int top, int atoms, Wanted wanted, float[] out, int to) {
    IntPredicate isWanted = wanted.inRow(top);
    int width = gray.width();
    float[] columnSums = Scratch.local().floats(0, width);
    int[] starts = Scratch.local().starts(0, SIDE, gray.row(top), gray.pitch);
    loops.rows().weightedSum(gray.samples, starts, ONES, columnSums, 0, width);
    for (int column = 0; column < Dictionary.patches(width); column++) {
      int left = Dictionary.start(column, width);
      if (!isWanted.test(left)) {
        continue;
      }
      float sum = 0;
      for (int x = left; x < left + SIDE; x++) {
        sum += columnSums[x];
      }
      // The mean belongs to atom 0 alone; without it the other correlations keep more bits.
      float mean = sum / Dictionary.SAMPLES;
      loops
          .sparse()
          .correlate(gray.samples, gray.row(top) + left, gray.pitch, mean, AXIS, correlations);
      correlations[0] = sum / SIDE;
      pursue(loops.sparse(), atoms);
      place(out, to + left, gray.pitch, column * SIDE - left);
    }
  }

  private void pursue(SparseLoops loops, int atoms) {
    int count = 0;
    while (count < atoms) {
      int atom = loops.strongest(correlations);
      if (atom < 0) {
        break;
      }
      float pivot = 1;
      for (int j = 0; j < count; j++) {
        pivot = Math.fma(-basis[j * ATOMS + atom], basis[j * ATOMS + atom], pivot);
      }
      if (pivot < Dictionary.MIN_PIVOT) {
        break;
      }
      chosen[count] = atom;
      scales[count] = 1 / (float) Math.sqrt(pivot);
      coefficients[count] = correlations[atom] * scales[count];
      if (count + 1 < atoms) {
        loops.deflate(GRAM, atom, basis, count, scales[count], coefficients[count], correlations);
      }
      count++;
    }
    // Back-substitution, from weights of the orthogonalised atoms to weights of the atoms.
    for (int j = count - 1; j >= 0; j--) {
      float coefficient = coefficients[j];
      for (int k = j + 1; k < count; k++) {
        coefficient = Math.fma(-basis[j * ATOMS + chosen[k]], coefficients[k], coefficient);
      }
      coefficients[j] = coefficient * scales[j];
    }
    loops.synthesise(ATOM_TABLE, chosen, coefficients, count, patch);
  }

  /** Writes the patch, averaging its first {@code overlap} columns with what is there. */
  private void place(float[] out, int to, int pitch, int overlap) {
    for (int y = 0; y < SIDE; y++) {
      for (int x = 0; x < overlap; x++) {
        patch[y * SIDE + x] = (patch[y * SIDE + x] + out[to + y * pitch + x]) / 2;
      }
      System.arraycopy(patch, y * SIDE, out, to + y * pitch, SIDE);
    }
  }
}
