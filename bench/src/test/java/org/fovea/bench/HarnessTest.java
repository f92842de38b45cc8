package org.fovea.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import org.fovea.Source;
import org.fovea.image.InputException;
import org.fovea.text.Row;
import org.junit.jupiter.api.Test;

class HarnessTest {
  private static final List<Source> ONE = List.of(Source.of("a", new byte[0]));

  private static Row run(Workload workload, double rate, double seconds) {
    Load load = new Load(1, OptionalDouble.of(rate), OptionalDouble.of(0), seconds);
    return new Harness(workload, ONE, error -> {}).run(load).orElseThrow().into(new Row(), load);
  }

  /** Whatever the machine's speed, the last of n requests has waited for all those before it. */
  @Test
  void aBacklogCountsAsLatency() {
    Row row =
        run(
            (source, clock) -> {
              for (long start = System.nanoTime(); System.nanoTime() - start < 10_000_000; ) {
                Thread.onSpinWait();
              }
              return "spin";
            },
            1e6,
            0.2);
    assertThat(Double.parseDouble(row.text("p99_ms")))
        .isGreaterThan(9.9 * Long.parseLong(row.text("runs")));
  }

  @Test
  void noMoreIsOfferedThanTheRate() {
    Row row = run((source, clock) -> "idle", 50, 0.2);
    assertThat(Long.parseLong(row.text("runs"))).isBetween(1L, 10L);
    assertThat(Double.parseDouble(row.text("images_per_s"))).isLessThanOrEqualTo(50);
  }

  @Test
  void anInputThatFailsIsToldOnceAndNeverTimed() {
    List<String> errors = new CopyOnWriteArrayList<>();
    Workload failing =
        (source, clock) -> {
          throw InputException.unreadable("bad");
        };
    assertThat(
            new Harness(failing, ONE, errors::add)
                .run(new Load(2, OptionalDouble.empty(), OptionalDouble.of(0), 1)))
        .isEmpty();
    assertThat(errors).containsExactly("a: bad");
  }
}
