package org.fovea.kernels.cpu;

import org.fovea.kernels.WaveletEnergies;

/** Pools a band's wavelet energies over its sharpest patches. */
final class Sharpest {
  private Sharpest() {}

  static double of(float[] cells, int columns) {
    float[] patches = WaveletEnergies.meanSquares(cells, columns);
    // A heap of the largest so far, the least on top. Most patches cost one comparison.
    float[] heap = new float[WaveletEnergies.sharpest(patches.length)];
    for (float patch : patches) {
      if (patch > heap[0]) {
        replaceLeast(heap, patch);
      }
    }
    double sum = 0;
    for (float patch : heap) {
      double energy = WaveletEnergies.logEnergy(patch);
      sum += energy * energy;
    }
    return Math.sqrt(sum / heap.length);
  }

  private static void replaceLeast(float[] heap, float value) {
    int hole = 0;
    for (int child = 1; child < heap.length; child = 2 * hole + 1) {
      child += child + 1 < heap.length && heap[child + 1] < heap[child] ? 1 : 0;
      if (heap[child] >= value) {
        break;
      }
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = value;
  }
}
