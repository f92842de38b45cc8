package org.fovea.kernels.cpu;

import org.fovea.kernels.Binning;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.TileStatistic;

/** Loops that reduce rows to statistics, column by column. */
public interface StatisticLoops {
  /** Blocks that {@link #project} takes at once. */
  int BLOCK_GROUP = 4;

  /** Adds |in| and in² to the running sums of each column. */
  void addMoments(float[] in, int from, float[] magnitudes, float[] squares, int count);

  /** Adds structural similarity, from five rows {@code pitch} apart: U, V, U², V² and UV. */
  void addSimilarity(float[] moments, int pitch, float[] sums, int count);

  /** The bin of each product of two rows: 1 to 20, with 0 and 21 for values outside. */
  void productBins(float[] a, int fromA, float[] b, int fromB, int[] bins, int to, int count);

  /** The {@link Binning#index} of each difference of two rows that start at {@code from}. */
  void residualBins(float[] a, float[] b, int from, Binning binning, int[] bins, int count);

  /** Adds min(|in[from + distance + x] − in[from + x]|, cap) to each column's sum. */
  void addSteps(float[] in, int from, int distance, float[] sums, int count);

  /**
   * The sum of exactly {@code count} such steps, which are whole, so any order gives one result.
   */
  int sumSteps(float[] in, int from, int distance, int count);

  /**
   * Each {@link TileStatistic} of each column over {@code side} rows, in rows {@code pitch} apart.
   */
  void tileColumns(float[] in, int from, int pitch, int side, float[] out, int count);

  /**
   * Lays out a block. A basis ignores a constant, so its first green is taken off to keep sums
   * small.
   */
  void unpackBlock(int[] pixels, int corner, int width, float[] blocks, int to);

  /** Adds each block's responses. Both arrays have room for a whole number of groups. */
  void project(float[] blocks, int count, BlockBasis basis, float[] responses);
}
