package org.fovea.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Phaser;
import org.fovea.OutputRow;
import org.fovea.Source;
import org.fovea.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class HarnessTest {
  private static final List<Source> ONE = List.of(Source.of("a", new byte[0]));
  private static final Workload.Done DONE = new Workload.Done("none", Map.of());

  private static OutputRow run(Workload workload, double rate, double seconds) {
    Load load = new Load(1, OptionalDouble.of(rate), OptionalDouble.of(0), seconds);
    return new Harness(workload, ONE, error -> {})
        .run(load)
        .orElseThrow()
        .into(new OutputRow(), load);
  }

  /** Whatever the machine's speed, the last of n requests has waited for all those before it. */
  @Test
  void aBacklogCountsAsLatency() {
    OutputRow row =
        run(
            source -> {
              for (long start = System.nanoTime(); System.nanoTime() - start < 10_000_000; ) {
                Thread.onSpinWait();
              }
              return DONE;
            },
            1e6,
            0.2);
    assertThat(Double.parseDouble(row.text("p99_ms")))
        .isGreaterThan(9.9 * Long.parseLong(row.text("runs")));
  }

  @Test
  void noMoreIsOfferedThanTheRate() {
    OutputRow row = run(source -> DONE, 50, 0.2);
    assertThat(Long.parseLong(row.text("runs"))).isBetween(1L, 10L);
    assertThat(Double.parseDouble(row.text("images_per_s"))).isLessThanOrEqualTo(50);
  }

  /** No request is answered until all have been sent, so a sender that waited would hang. */
  @Test
  void aQueueIsSentEachRequestWhetherOrNotEarlierOnesWereAnswered() {
    Phaser allSent = new Phaser(4);
    Workload queue =
        new Workload() {
          @Override
          public Done run(Source source) {
            allSent.arriveAndAwaitAdvance();
            return DONE;
          }

          @Override
          public boolean hasQueue() {
            return true;
          }
        };
    OutputRow row = run(queue, 4, 1);
    assertThat(row.text("runs")).isEqualTo("4");
    assertThat(Double.parseDouble(row.text("p99_ms"))).isGreaterThan(749);
  }

  @Test
  void anInputThatFailsIsToldOnceAndNeverTimed() {
    List<String> errors = new CopyOnWriteArrayList<>();
    Workload failing =
        source -> {
          throw InputException.unreadable("bad");
        };
    assertThat(
            new Harness(failing, ONE, errors::add)
                .run(new Load(2, OptionalDouble.empty(), OptionalDouble.of(0), 1)))
        .isEmpty();
    assertThat(errors).containsExactly("a: bad");
  }
}
