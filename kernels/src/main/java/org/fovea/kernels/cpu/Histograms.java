package org.fovea.kernels.cpu;

import java.util.Arrays;
import java.util.BitSet;
import org.fovea.kernels.Binning;
import org.fovea.kernels.Neighbour;

/** Counts of residuals and of coefficient products. */
final class Histograms {
  private static final Neighbour[] NEIGHBOURS = Neighbour.values();

  private static final int SLOT_BITS = 5;

  /** Room for a neighbour histogram with a bin at each end for what falls outside. */
  private static final int SLOTS = 1 << SLOT_BITS;

  /** The counts of two neighbours' slots together. */
  private static final int JOINT = SLOTS * (Neighbour.BINS + 2);

  private Histograms() {}

  static int[] residuals(
      StatisticLoops loops, Bands bands, FloatPlane gray, FloatPlane prediction, Binning binning) {
    int[] total = new int[Binning.COUNT];
    bands.forEach(
        gray.height(),
        (first, end) -> {
          int[] counts = Scratch.local().ints(0, Binning.COUNT);
          Arrays.fill(counts, 0, Binning.COUNT, 0);
          int[] bins = Scratch.local().ints(1, gray.width());
          for (int y = first; y < end; y++) {
            loops.residualBins(
                gray.samples, prediction.samples, gray.row(y), binning, bins, gray.width());
            count(bins, gray.width(), counts);
          }
          Bands.addCounts(counts, 0, total, 0, Binning.COUNT);
        });
    return total;
  }

  /** Chosen pixels lie in runs, so it goes run by run, and cuts each at the end of its row. */
  static int[] residuals(FloatPlane gray, FloatPlane prediction, Binning binning, BitSet chosen) {
    int[] counts = new int[Binning.COUNT];
    int width = gray.width();
    int runEnd = 0;
    int first = chosen.nextSetBit(0);
    while (first >= 0) {
      runEnd = first < runEnd ? runEnd : chosen.nextClearBit(first);
      int y = first / width;
      int end = Math.min(runEnd, (y + 1) * width);
      int shift = gray.row(y) - y * width;
      for (int i = first + shift; i < end + shift; i++) {
        counts[binning.index(gray.samples[i] - prediction.samples[i])]++;
      }
      first = chosen.nextSetBit(end);
    }
    return counts;
  }

  static int[] neighbours(StatisticLoops loops, Bands bands, FloatPlane z) {
    int[] total = new int[Neighbour.TOTAL_BINS];
    bands.forEach(
        z.height(),
        (first, end) -> {
          Scratch scratch = Scratch.local();
          float[] ones = scratch.floats(0, z.width());
          Arrays.fill(ones, 0, z.width(), 1);
          int[] bins = scratch.ints(0, z.width());
          int[] partners = scratch.ints(1, z.width());
          int[][] joint = new int[(NEIGHBOURS.length + 1) / 2][JOINT];
          for (int y = first; y < end; y++) {
            // Neighbours are counted in pairs, since each count costs a load and a store.
            for (int n = 0; n < NEIGHBOURS.length; n += 2) {
              binRow(loops, z, y, NEIGHBOURS[n], ones, bins);
              if (n > 0) {
                binRow(loops, z, y, NEIGHBOURS[n - 1], ones, partners);
                join(bins, partners, z.width());
              }
              count(bins, z.width(), joint[n / 2]);
            }
          }
          int[] counts = new int[NEIGHBOURS.length << SLOT_BITS];
          for (int n = 0; n < NEIGHBOURS.length; n += 2) {
            for (int i = 0; i < JOINT; i++) {
              counts[(n << SLOT_BITS) + i % SLOTS] += joint[n / 2][i];
              if (n > 0) {
                counts[((n - 1) << SLOT_BITS) + i / SLOTS] += joint[n / 2][i];
              }
            }
          }
          for (int n = 0; n < NEIGHBOURS.length; n++) {
            Bands.addCounts(counts, n * SLOTS + 1, total, n * Neighbour.BINS, Neighbour.BINS);
          }
        });
    return total;
  }

  private static void binRow(
      StatisticLoops loops, FloatPlane z, int y, Neighbour neighbour, float[] ones, int[] bins) {
    int width = z.width();
    if (neighbour == Neighbour.NONE) {
      loops.productBins(z.samples, z.row(y), ones, 0, bins, 0, width);
    } else if (y + neighbour.dy == z.height()) {
      Arrays.fill(bins, 0, width, 0);
    } else {
      int other = z.row(y + neighbour.dy) + neighbour.dx;
      loops.productBins(z.samples, z.row(y), z.samples, other, bins, 0, width);
      if (neighbour.dx != 0) {
        bins[neighbour.dx < 0 ? 0 : width - 1] = 0;
      }
    }
  }

  private static void join(int[] bins, int[] partners, int width) {
    for (int x = 0; x < width; x++) {
      bins[x] += partners[x] << SLOT_BITS;
    }
  }

  /**
   * Reads six bins before it counts any. Where the processor may not let a load pass a store, as on
   * many cloud machines, each read would otherwise wait for the count before it.
   */
  private static void count(int[] bins, int width, int[] counts) {
    int x = 0;
    for (; x <= width - 6; x += 6) {
      int a = bins[x];
      int b = bins[x + 1];
      int c = bins[x + 2];
      int d = bins[x + 3];
      int e = bins[x + 4];
      int f = bins[x + 5];
      counts[a]++;
      counts[b]++;
      counts[c]++;
      counts[d]++;
      counts[e]++;
      counts[f]++;
    }
    for (; x < width; x++) {
      counts[bins[x]]++;
    }
  }
}
