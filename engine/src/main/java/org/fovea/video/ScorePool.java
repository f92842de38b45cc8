package org.fovea.video;

import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import org.fovea.ScoreRange;

/** The mean, worst and percentiles of any number of scores, in fixed memory. */
public final class ScorePool {
  private static final int BINS = 10_000;

  private final ScoreRange range;
  private final long[] counts = new long[BINS];
  private final DoubleSummaryStatistics all = new DoubleSummaryStatistics();

  public ScorePool(ScoreRange range) {
    this.range = range;
  }

  public void add(double score) {
    all.accept(score);
    counts[
        Math.max(
            0,
            Math.min(
                BINS - 1, (int) (BINS * (score - range.low()) / (range.high() - range.low()))))]++;
  }

  public OptionalDouble mean() {
    return ifAny(all.getAverage());
  }

  public OptionalDouble min() {
    return ifAny(all.getMin());
  }

  /** The score of the nearest rank, to a ten-thousandth of the range. */
  public OptionalDouble percentile(double percent) {
    long left = (long) Math.ceil(all.getCount() * percent / 100);
    int bin = 0;
    while (left > counts[bin]) {
      left -= counts[bin++];
    }
    double middle = range.low() + (range.high() - range.low()) * (bin + 0.5) / BINS;
    return ifAny(Math.max(all.getMin(), Math.min(all.getMax(), middle)));
  }

  private OptionalDouble ifAny(double value) {
    return all.getCount() == 0 ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
