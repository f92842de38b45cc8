package org.fovea.cli.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.fovea.Model;
import org.fovea.OutputRow;
import org.fovea.ScoreRange;

/** A model's scale, and how the scores lie on it. */
final class Histogram {
  private static final int BARS = 40;

  private final Model model;
  private final long[] counts = new long[BARS];
  private final DoubleSummaryStatistics all = new DoubleSummaryStatistics();

  Histogram(Model model) {
    this.model = model;
  }

  void add(double score) {
    ScoreRange range = model.range();
    int bar = (int) (BARS * (score - range.low()) / (range.high() - range.low()));
    counts[Math.max(0, Math.min(BARS - 1, bar))]++;
    all.accept(score);
  }

  OutputRow toRow() {
    return new OutputRow()
        .with("model", model.id())
        .with("low", model.range().low())
        .with("high", model.range().high())
        .with("higherIsBetter", model.higherIsBetter())
        .with("mean", all.getCount() == 0 ? Double.NaN : all.getAverage(), 1)
        .with("counts", Arrays.stream(counts).boxed().toList());
  }
}
