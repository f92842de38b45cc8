package org.fovea.stages;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;
import org.fovea.Stage;

/** Where one picture's time went. For one thread. */
public final class StageClock {

  private final long[] nanos = new long[Stage.values().length];
  private long mark = System.nanoTime();

  /** Charges the time since the last call to a stage. */
  public void charge(Stage stage) {
    long now = System.nanoTime();
    nanos[stage.ordinal()] += now - mark;
    mark = now;
  }

  /** Charges work that lies inside another stage's time. */
  <T> T timed(Stage stage, Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    long elapsed = System.nanoTime() - start;
    nanos[stage.ordinal()] += elapsed;
    mark += elapsed;
    return result;
  }

  public long nanos(Stage stage) {
    return nanos[stage.ordinal()];
  }

  /** The time of every stage. */
  public Map<Stage, Duration> times() {
    Map<Stage, Duration> times = new EnumMap<>(Stage.class);
    for (Stage stage : Stage.values()) {
      times.put(stage, Duration.ofNanos(nanos(stage)));
    }
    return times;
  }
}
