package org.fovea.cli.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.fovea.FrameResult;
import org.fovea.OutputRow;

/** A video's scores over time, in a bounded number of points however long it is. */
final class Trace {
  private static final int MOST = 1000;

  private List<DoubleSummaryStatistics> buckets = new ArrayList<>();
  private double seconds = 0.01;
  private double first = Double.NaN;
  private double last;

  void add(FrameResult frame) {
    first = Double.isNaN(first) ? frame.time() : first;
    last = frame.time();
    while (last - first >= MOST * seconds) {
      coarsen();
    }
    int bucket = (int) ((last - first) / seconds);
    while (buckets.size() <= bucket) {
      buckets.add(new DoubleSummaryStatistics());
    }
    frame.score().ifPresent(buckets.get(bucket));
  }

  private void coarsen() {
    List<DoubleSummaryStatistics> halved = new ArrayList<>();
    for (int i = 0; i < buckets.size(); i++) {
      if (i % 2 == 0) {
        halved.add(buckets.get(i));
      } else {
        halved.get(i / 2).combine(buckets.get(i));
      }
    }
    buckets = halved;
    seconds *= 2;
  }

  /** The span, and for each point its time and its mean, lowest and highest score. */
  OutputRow toRow() {
    List<List<BigDecimal>> points = new ArrayList<>();
    for (int i = 0; i < buckets.size(); i++) {
      DoubleSummaryStatistics bucket = buckets.get(i);
      if (bucket.getCount() > 0) {
        points.add(
            DoubleStream.of(
                    first + i * seconds, bucket.getAverage(), bucket.getMin(), bucket.getMax())
                .mapToObj(value -> BigDecimal.valueOf(value).setScale(2, RoundingMode.HALF_UP))
                .toList());
      }
    }
    return new OutputRow().with("start", first, 3).with("end", last, 3).with("points", points);
  }
}
