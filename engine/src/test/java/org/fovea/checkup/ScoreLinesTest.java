package org.fovea.checkup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.Result;
import org.fovea.View;
import org.fovea.pipeline.Pipeline;
import org.junit.jupiter.api.Test;

class ScoreLinesTest {
  /** The stand-in is too slow to be put under load, so the CPU is. */
  @Test
  void theLoadUsesEveryWorkerAndStopsByItself() {
    List<Thread> threads = new CopyOnWriteArrayList<>();
    try (Pipeline pipeline =
        new Pipeline(
            EngineOptions.defaults().withBackend(BackendChoice.REFERENCE).withThreads(2))) {
      Supplier<Result<Double>> scorer = ScoreLines.scorer(pipeline, new View(96, 96));
      double rate =
          ScoreLines.bestRate(
              pipeline,
              () -> {
                threads.add(Thread.currentThread());
                return scorer.get();
              });
      // A round lasts at least half a second, and has only some of the pictures.
      assertThat(rate).isPositive().isLessThan(2.0 * threads.size());
      assertThat(threads.stream().distinct()).hasSize(2);
    }
  }
}
