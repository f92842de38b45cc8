package org.fovea.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.fovea.BackendChoice;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.Fixtures;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.inference.FakeRuntime;
import org.fovea.inference.GpuSessions;
import org.fovea.inference.Ready;
import org.fovea.kernels.Backend;
import org.fovea.kernels.Strips;
import org.fovea.kernels.selection.Backends;
import org.fovea.metric.Extractor;
import org.fovea.metric.TrainedModel;
import org.fovea.pixels.Draft;
import org.fovea.pixels.OpenCv;
import org.fovea.stages.Networks;
import org.fovea.stages.StageClock;
import org.fovea.stages.Stages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The shipped models' real networks, on the CPU provider. */
class BatchedScoresTest {
  private static final EngineOptions OPTIONS =
      EngineOptions.defaults().withBackend(BackendChoice.VECTOR).withThreads(1);

  private static Picture picture(int number) {
    return OpenCv.blur(Fixtures.leaves(160, 120, number), 0.5 + number);
  }

  private static double score(TrainedModel model, Extractor extractor, Picture picture) {
    try (Backend backend = Backends.vector(Strips.SERIAL);
        Stages stages =
            new Stages(Draft.of(picture), backend::open, () -> backend, new StageClock())) {
      return model.score(extractor.extract(stages));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FUSED", "SFA", "DENSE"})
  void aScoreDoesNotDependOnWhatSharesItsBatch(Metric metric) throws Exception {
    TrainedModel model = (TrainedModel) Model.shipped(metric);
    EngineOptions options = Ready.options(metric, OPTIONS);
    FakeRuntime runtime = FakeRuntime.overCpuProvider();
    CompletableFuture<Void> go = new CompletableFuture<>();
    runtime.beforeRun = batch -> go.join();
    try (Workers cores = new Workers(1);
        Networks networks =
            new Networks(options, cores, runtime, List.of(new GpuSessions.Gpu(0, 16L << 30)))) {
      Extractor extractor = model.settings().extractor(networks);
      List<FutureTask<Double>> scores =
          IntStream.range(0, 3)
              .mapToObj(i -> new FutureTask<>(() -> score(model, extractor, picture(i))))
              .toList();
      // The GPU is held until every picture waits for it, so at least two share a batch.
      for (FutureTask<Double> score : scores) {
        Thread thread = new Thread(score);
        thread.start();
        while (thread.isAlive() && thread.getState() != Thread.State.WAITING) {
          thread.join(5);
        }
      }
      go.complete(null);
      List<Double> together =
          List.of(scores.get(0).get(), scores.get(1).get(), scores.get(2).get());
      assertThat(runtime.done).extracting(FakeRuntime.Done::size).contains(4);
      assertThat(together).doesNotHaveDuplicates();
      for (int i = 1; i < scores.size(); i++) {
        assertThat(together.get(i)).isCloseTo(score(model, extractor, picture(i)), within(1e-4));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"FUSED", "SFA", "DENSE"})
  void halfPrecisionIsRecordedInTheRowsThatItTouches(Metric metric) {
    Source source = Source.of("", picture(0));
    Model model = Model.shipped(metric);
    EngineOptions options = Ready.options(metric, OPTIONS);
    try (Engine single = Engine.open(options);
        Engine half = Engine.open(options.withHalfPrecision(true))) {
      Result<Double> exact = single.score(source, model);
      List<Result<Double>> rows = half.score(source, List.of(model, Model.shipped(Metric.VNM)));
      assertThat(rows)
          .extracting(Result::backend)
          .containsExactly(exact.backend() + "-fp16", "vector");
      assertThat(rows.get(0).orThrow()).isCloseTo(exact.orThrow(), within(0.5));
    }
  }

  @Test
  void withoutOnnxRuntimeTheDefaultMetricRunsInPlainJava() {
    FakeRuntime absent = FakeRuntime.overCpuProvider();
    absent.obstacle = Optional.of("no library");
    Source source = Source.of("", picture(0));
    Model model = Model.shipped(Metric.FUSED);
    try (Pipeline plain = new Pipeline(OPTIONS.withHalfPrecision(true), absent)) {
      Result<Double> row = plain.analyzer().analyse(source, plain.scoring(model));
      assertThat(row.backend()).isEqualTo("vector");
      assertThat(row.orThrow())
          .isCloseTo(Fixtures.ENGINE.score(source, model).orThrow(), within(0.05));
    }
  }
}
