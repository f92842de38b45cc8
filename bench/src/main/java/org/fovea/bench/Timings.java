package org.fovea.bench;

import java.util.Set;
import java.util.TreeSet;
import org.HdrHistogram.Histogram;
import org.fovea.pipeline.StageClock;
import org.fovea.text.Names;
import org.fovea.text.Row;

/** The latencies of one run, and where its time went. Thread-safe. */
public final class Timings {
  private static final int SIGNIFICANT_DIGITS = 3;
  private static final int DECIMALS = 3;

  private final Histogram latencies = new Histogram(SIGNIFICANT_DIGITS);
  private final long[] stageNanos = new long[StageClock.Stage.values().length];
  private final Set<String> backends = new TreeSet<>();
  private long elapsed;

  /** Adds a request that ended {@code sinceStart} nanoseconds into the run. */
  synchronized void add(long latency, long sinceStart, StageClock clock, String backend) {
    latencies.recordValue(latency);
    elapsed = Math.max(elapsed, sinceStart);
    backends.add(backend);
    for (StageClock.Stage stage : StageClock.Stage.values()) {
      stageNanos[stage.ordinal()] += clock.nanos(stage);
    }
  }

  synchronized boolean hasAny() {
    return !backends.isEmpty();
  }

  public synchronized String backend() {
    return String.join("+", backends);
  }

  /** Adds the percentiles, the throughput and each stage's mean time to a row. */
  public synchronized Row into(Row row, Load load) {
    long runs = latencies.getTotalCount();
    row.with("runs", runs);
    for (int percent : new int[] {50, 95, 99}) {
      row.with("p" + percent + "_ms", latencies.getValueAtPercentile(percent) / 1e6, DECIMALS);
    }
    // At a fixed rate the last request has a whole interval to itself, however soon it ends.
    double seconds =
        Math.max(elapsed / 1e9, load.rate().isPresent() ? runs / load.rate().getAsDouble() : 0);
    row.with("images_per_s", runs / seconds, DECIMALS);
    for (StageClock.Stage stage : StageClock.Stage.values()) {
      row.with(Names.of(stage) + "_ms", stageNanos[stage.ordinal()] / 1e6 / runs, DECIMALS);
    }
    return row;
  }
}
