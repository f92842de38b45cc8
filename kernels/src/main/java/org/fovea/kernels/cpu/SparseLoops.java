package org.fovea.kernels.cpu;

import org.fovea.kernels.Dictionary;

/** The steps of Batch-OMP on one patch, each of them across all atoms or samples. */
public interface SparseLoops {
  /** Entries between rows of the axis table, which is padded so that vectors can overrun. */
  int AXIS_PITCH = Loops.MAX_LANES;

  /** Where {@link #correlate} may keep a vector for each row of the patch, after the atoms. */
  int SPARE = Dictionary.ATOMS + Loops.MAX_LANES;

  /** Correlates the patch at {@code from}, less its mean, with every atom. */
  void correlate(float[] in, int from, int pitch, float mean, float[] axis, float[] correlations);

  /** The first atom tied for the largest correlation, or −1 if all are negligible. */
  int strongest(float[] correlations);

  /**
   * Writes row {@code step} of {@code basis}: each atom's correlation with the part of {@code atom}
   * that is orthogonal to the earlier steps. Then takes {@code gain} of it off the correlations.
   */
  void deflate(
      float[] gram,
      int atom,
      float[] basis,
      int step,
      float scale,
      float gain,
      float[] correlations);

  /** Adds up the chosen atoms into a patch. */
  void synthesise(float[] atoms, int[] chosen, float[] coefficients, int count, float[] patch);
}
