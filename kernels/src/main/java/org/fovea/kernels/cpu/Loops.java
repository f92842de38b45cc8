package org.fovea.kernels.cpu;

/**
 * The inner loops of the CPU kernels.
 *
 * <p>Every implementation does the same operations in the same order on each element, and none adds
 * floating-point numbers across lanes. So results are equal to the bit at any vector width. A loop
 * over {@code count} floats may read and write up to the next multiple of {@link #MAX_LANES}.
 */
public record Loops(
    RowLoops rows, PairLoops pairs, StatisticLoops statistics, ArLoops ar, SparseLoops sparse) {
  public static final int MAX_LANES = 16;

  /**
   * The index of a float array that starts a cache line when the JVM aligns objects to 64 bytes, as
   * the launcher asks it to. A vector that straddles two lines takes twice as long to load.
   */
  public static final int ALIGNED_START = 12;

  /** The loops that need no Vector API. */
  public static final Loops SCALAR =
      new Loops(
          new ScalarRowLoops(),
          new ScalarPairLoops(),
          new ScalarStatisticLoops(),
          new ScalarArLoops(),
          new ScalarSparseLoops());

  static int padded(int count) {
    return (count + MAX_LANES - 1) / MAX_LANES * MAX_LANES;
  }
}
