package org.fovea.kernels.cpu;

import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Strips;

/** The responses of colour blocks to a {@link BlockBasis}, as a register-blocked matrix product. */
final class Projection {
  private static final int SIDE = BlockBasis.SIDE;
  private static final int ROWS = BlockBasis.ROWS;
  private static final int GROUP = StatisticLoops.BLOCK_GROUP;
  private static final Channel[] CHANNELS = {Channel.RED, Channel.GREEN, Channel.BLUE};

  private Projection() {}

  static double[] deviations(Loops loops, Strips strips, PackedRaster in, BlockBasis basis) {
    int columns = in.width() / SIDE;
    int rows = in.height() / SIDE;
    double[] sums = new double[rows * 2 * ROWS];
    strips.forEach(
        rows,
        row -> {
          float[] blocks = Scratch.local().zeros(0, GROUP * BlockBasis.LENGTH);
          float[] responses = Scratch.local().floats(1, GROUP * ROWS);
          for (int first = 0; first < columns; first += GROUP) {
            int count = Math.min(GROUP, columns - first);
            for (int block = 0; block < count; block++) {
              int corner = row * SIDE * in.width() + (first + block) * SIDE;
              gather(loops.rows(), in, corner, blocks, block * BlockBasis.LENGTH);
            }
            loops.statistics().project(blocks, basis.centredColumns(), responses);
            accumulate(responses, count, sums, row * 2 * ROWS);
          }
        });
    return BlockBasis.deviations(sums, rows, rows * columns);
  }

  /** The basis ignores a constant, so one sample is taken off all to keep the sums small. */
  private static void gather(RowLoops loops, PackedRaster in, int corner, float[] blocks, int to) {
    float offset = -(in.pixels()[corner] >> 8 & 255);
    for (int line = 0; line < 3 * SIDE; line++) {
      int from = corner + line % SIDE * in.width();
      loops.channel(
          in.pixels(), from, CHANNELS[line / SIDE], offset, blocks, to + line * SIDE, SIDE);
    }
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
