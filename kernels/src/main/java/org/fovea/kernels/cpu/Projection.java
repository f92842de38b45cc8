package org.fovea.kernels.cpu;

import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Strips;

/** The responses of colour blocks to a {@link BlockBasis}, as a register-blocked matrix product. */
final class Projection {
  private static final int SIDE = BlockBasis.SIDE;
  private static final int ROWS = BlockBasis.ROWS;

  /** Blocks laid out at a time; they stay in the second-level cache beside the basis. */
  private static final int BATCH = 6 * StatisticLoops.BLOCK_GROUP;

  private Projection() {}

  static double[] deviations(
      StatisticLoops loops, Strips strips, PackedRaster in, BlockBasis basis) {
    int columns = in.width() / SIDE;
    int rows = in.height() / SIDE;
    double[] sums = new double[rows * 2 * ROWS];
    strips.forEach(
        rows,
        row -> {
          float[] blocks = Scratch.local().zeros(0, BATCH * BlockBasis.LENGTH);
          for (int first = 0; first < columns; first += BATCH) {
            int count = Math.min(BATCH, columns - first);
            for (int block = 0; block < count; block++) {
              int corner = row * SIDE * in.width() + (first + block) * SIDE;
              loops.unpackBlock(in.pixels(), corner, in.width(), blocks, block * BlockBasis.LENGTH);
            }
            float[] responses = Scratch.local().zeros(1, BATCH * ROWS);
            loops.project(blocks, count, basis, responses);
            accumulate(responses, count, sums, row * 2 * ROWS);
          }
        });
    return BlockBasis.deviations(sums, rows, rows * columns);
  }

  private static void accumulate(float[] responses, int blocks, double[] sums, int at) {
    for (int row = 0; row < ROWS; row++) {
      double sum = 0;
      double squares = 0;
      for (int block = 0; block < blocks; block++) {
        double response = responses[block * ROWS + row];
        sum += response;
        squares += response * response;
      }
      sums[at + row] += sum;
      sums[at + ROWS + row] += squares;
    }
  }
}
