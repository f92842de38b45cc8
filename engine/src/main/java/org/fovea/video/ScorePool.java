package org.fovea.video;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.fovea.metric.ScoreRange;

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

  OptionalDouble min() {
    return ifAny(all.getMin());
  }

  /** The score of the nearest rank, to a ten-thousandth of the range. */
  OptionalDouble percentile(double percent) {
    long left = (long) Math.ceil(all.getCount() * percent / 100);
    int bin = 0;
    while (left > counts[bin]) {
      left -= counts[bin++];
    }
    double middle = range.low() + (range.high() - range.low()) * (bin + 0.5) / BINS;
    return ifAny(Math.max(all.getMin(), Math.min(all.getMax(), middle)));
  }

  /** The counts in this many equal parts of the range. */
  public List<Long> histogram(int parts) {
    return IntStream.range(0, parts)
        .mapToObj(
            part -> Arrays.stream(counts, part * BINS / parts, (part + 1) * BINS / parts).sum())
        .toList();
  }

  private OptionalDouble ifAny(double value) {
    return all.getCount() == 0 ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
