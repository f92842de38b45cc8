package org.fovea.kernels.cpu;

import java.util.Arrays;
import org.fovea.kernels.Binning;
import org.fovea.kernels.Neighbour;

/** Counts of residuals and of coefficient products. */
final class Histograms {
  private static final Neighbour[] NEIGHBOURS = Neighbour.values();

  /** A neighbour histogram with a bin at each end for what falls outside. */
  private static final int SLOTS = Neighbour.BINS + 2;

  /** The counts of two neighbours' slots together. */
  private static final int JOINT = SLOTS * SLOTS;

  private Histograms() {}

  static int[] residuals(Bands bands, FloatPlane gray, FloatPlane prediction, Binning binning) {
    int[] total = new int[Binning.COUNT];
    bands.forEach(
        gray.height(),
        (first, end) -> {
          int[] counts = Scratch.local().ints(0, Binning.COUNT);
          Arrays.fill(counts, 0, Binning.COUNT, 0);
          for (int y = first; y < end; y++) {
            for (int i = gray.row(y); i < gray.row(y) + gray.width(); i++) {
              counts[binning.index(gray.samples[i] - prediction.samples[i])]++;
            }
          }
          Bands.addCounts(counts, 0, total, 0, Binning.COUNT);
        });
    return total;
  }

  static int[] neighbours(StatisticLoops loops, Bands bands, FloatPlane z) {
    int[] total = new int[Neighbour.TOTAL_BINS];
    bands.forEach(
        z.height(),
        (first, end) -> {
          Scratch scratch = Scratch.local();
          float[] ones = scratch.floats(0, z.width());
          Arrays.fill(ones, 0, z.width(), 1);
          int[] bins = scratch.ints(0, NEIGHBOURS.length * z.pitch);
          int[] joint = scratch.ints(1, 2 * JOINT);
          int[] counts = scratch.ints(2, NEIGHBOURS.length * SLOTS);
          Arrays.fill(joint, 0, 2 * JOINT, 0);
          Arrays.fill(counts, 0, NEIGHBOURS.length * SLOTS, 0);
          for (int y = first; y < end; y++) {
            binRow(loops, z, y, ones, bins);
            count(bins, z.pitch, z.width(), counts, joint);
          }
          for (int i = 0; i < 2 * JOINT; i++) {
            int pair = (1 + i / JOINT * 2) * SLOTS;
            counts[pair + i % JOINT / SLOTS] += joint[i];
            counts[pair + SLOTS + i % SLOTS] += joint[i];
          }
          for (int n = 0; n < NEIGHBOURS.length; n++) {
            Bands.addCounts(counts, n * SLOTS + 1, total, n * Neighbour.BINS, Neighbour.BINS);
          }
        });
    return total;
  }

  private static void binRow(StatisticLoops loops, FloatPlane z, int y, float[] ones, int[] bins) {
    int width = z.width();
    loops.productBins(z.samples, z.row(y), ones, 0, bins, 0, width);
    for (int n = 1; n < NEIGHBOURS.length; n++) {
      Neighbour neighbour = NEIGHBOURS[n];
      int to = n * z.pitch;
      if (y + neighbour.dy == z.height()) {
        Arrays.fill(bins, to, to + width, 0);
        continue;
      }
      int other = z.row(y + neighbour.dy) + neighbour.dx;
      loops.productBins(z.samples, z.row(y), z.samples, other, bins, to, width);
      if (neighbour.dx != 0) {
        bins[neighbour.dx < 0 ? to : to + width - 1] = 0;
      }
    }
  }

  /** The four products are counted in pairs, since each count costs a load and a store. */
  private static void count(int[] bins, int pitch, int width, int[] counts, int[] joint) {
    for (int x = 0; x < width; x++) {
      counts[bins[x]]++;
      joint[bins[pitch + x] * SLOTS + bins[2 * pitch + x]]++;
      joint[JOINT + bins[3 * pitch + x] * SLOTS + bins[4 * pitch + x]]++;
    }
  }
}
