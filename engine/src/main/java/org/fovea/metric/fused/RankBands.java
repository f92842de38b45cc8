package org.fovea.metric.fused;

/**
 * Pools a map of tiles into the mean of each band of ranks: its lowest tenth, its highest
 * hundredth, and so on. Unlike percentiles these move smoothly with the tiles, so back ends that
 * differ in rounding agree. A histogram stands in for sorting.
 *
 * @param percents where the bands start and end
 */
record RankBands(int... percents) {
  static final RankBands FINE = new RankBands(0, 10, 35, 65, 90, 98, 100);
  static final RankBands COARSE = new RankBands(0, 15, 85, 100);

  private static final int BINS = 256;

  String name(int band) {
    return "p" + percents[band] + "to" + percents[band + 1];
  }

  double[] means(float[] map) {
    float low = map[0];
    float high = map[0];
    for (float value : map) {
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    float scale = (BINS - 1) / Math.max(high - low, 1e-6f);
    int[] counts = new int[BINS];
    double[] sums = new double[BINS];
    for (float value : map) {
      int bin = (int) ((value - low) * scale);
      counts[bin]++;
      sums[bin] += value;
    }
    double[] means = new double[percents.length - 1];
    for (int band = 0; band < means.length; band++) {
      double start = percents[band] * 0.01 * map.length;
      double end = percents[band + 1] * 0.01 * map.length;
      int below = 0;
      for (int bin = 0; bin < BINS && below < end; below += counts[bin++]) {
        double inside = Math.min(end, below + counts[bin]) - Math.max(start, below);
        means[band] += inside > 0 ? inside * sums[bin] / counts[bin] / (end - start) : 0;
      }
    }
    return means;
  }
}
