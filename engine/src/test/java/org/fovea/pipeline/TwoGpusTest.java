package org.fovea.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.Fixtures;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.image.jpeg.JpegDecoder;
import org.fovea.inference.FakeRuntime;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Offload;
import org.fovea.kernels.PictureKernels;
import org.fovea.kernels.Strips;
import org.fovea.kernels.selection.Backends;
import org.fovea.pixels.Decoded;
import org.fovea.pixels.Draft;
import org.fovea.stages.StageClock;
import org.fovea.stages.Task;
import org.fovea.testkit.StandInDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two GPUs under {@code cuda}, where the CPU may not step in. */
class TwoGpusTest extends OnStandIn {
  private static final EngineOptions CUDA =
      EngineOptions.defaults().withBackend(BackendChoice.CUDA).withThreads(2);
  private static final List<Source> PICTURES =
      IntStream.range(0, 4).mapToObj(i -> Source.of("" + i, Fixtures.leaves(96, 96, i))).toList();
  private static final Draft JPEG = draft();
  private static final List<Model> MODELS =
      List.of(Model.shipped(Metric.BQIC), Model.shipped(Metric.VNM));

  private static List<Result<Double>> scores(Pipeline pipeline) {
    List<Task<Double>> tasks = MODELS.stream().map(pipeline::scoring).toList();
    return pipeline
        .workers()
        .map(PICTURES, source -> pipeline.analyzer().analyse(source, tasks, new StageClock()))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static void scoresAsTheReference(List<Result<Double>> rows) {
    try (Pipeline reference = new Pipeline(CUDA.withBackend(BackendChoice.REFERENCE))) {
      assertThat(rows)
          .allMatch(row -> row.backend().equals("cuda"))
          .zipSatisfy(
              scores(reference),
              (row, right) -> assertThat(row.orThrow()).isCloseTo(right.orThrow(), within(0.05)));
    }
  }

  /** Every call from the start to the close. To be quick, the kernels are queued and not run. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void losingEitherAtAnyCallLosesNoRow(int device) {
    Logger log = Logger.getLogger("org.fovea");
    log.setLevel(Level.SEVERE);
    try {
      long calls = StandInDriver.trafficOf(TwoGpusTest::measureUnchecked, device).calls();
      assertThat(calls).isGreaterThan(100);
      for (long call = 1; call <= calls; call++) {
        StandInDriver.lose(device, call);
        assertThat(measureUnchecked())
            .as("lost at call %d", call)
            .containsExactly(Status.OK, Status.OK);
        assertThat(StandInDriver.leaks()).isZero();
        StandInDriver.mend();
      }
    } finally {
      log.setLevel(null);
    }
  }

  /** One JPEG for each GPU, which decodes it and makes its view. */
  private static List<Status> measureUnchecked() {
    StandInDriver.skipKernels();
    Backend cuda = Backends.cuda(Devices.cudaOptions(CUDA));
    try (Devices devices = new Devices(CUDA, cuda, Strips.SERIAL)) {
      cuda.units().forEach(TwoGpusTest::trustBlindly);
      Analyzer analyzer = new Analyzer(devices, CUDA);
      return Stream.of(1, 2)
          .map(
              any ->
                  analyzer.withStages(
                      JPEG,
                      new StageClock(),
                      (stages, name) ->
                          stages.networkView().width() > 0 ? Status.OK : Status.UNREADABLE))
          .toList();
    }
  }

  /** With the kernels skipped no step could pass its check, which is also where nvJPEG starts. */
  private static void trustBlindly(Backend unit) {
    try (Kernels kernels = unit.open()) {
      PictureKernels gpu = kernels.pictures().orElseThrow();
      assertThat(gpu.finish(JPEG.coded().orElseThrow())).isNotNull();
      Stream.of(Offload.values()).forEach(gpu::trust);
    } catch (BackendException | Offload.Unavailable lost) {
      assertThat(lost).hasMessageContaining("failed with");
    }
  }

  private static Draft draft() {
    try {
      return JpegDecoder.decode(
              Fixtures.leaves(40, 40, 1).toJpeg(90), SizeGate.upTo(1), Decoded.Need.CODED)
          .draft();
    } catch (InputException e) {
      throw new IllegalStateException(e);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void picturesThatWereOnALostGpuScoreRightlyOnTheOther(int device) {
    try (Pipeline pipeline = new Pipeline(CUDA, FakeRuntime.overCpuProvider())) {
      scores(pipeline);
      StandInDriver.lose(device, 10 + 20 * device);
      scoresAsTheReference(scores(pipeline));
      assertThat(
              StandInDriver.trafficOf(
                      () ->
                          pipeline
                              .analyzer()
                              .analyse(PICTURES.get(0), pipeline.scoring(MODELS.get(1))),
                      device)
                  .calls())
          .as("calls to the GPU once it is lost")
          .isZero();
    }
  }

  @Test
  void aGpuWithAWrongKernelScoresNothing() {
    StandInDriver.breakKernel(0, "tiles");
    try (Pipeline pipeline =
        new Pipeline(CUDA.withBackend(BackendChoice.AUTO), FakeRuntime.overCpuProvider())) {
      scoresAsTheReference(scores(pipeline));
    }
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void eachCoreHasFurtherWorkersForWhenTheFirstSleeps() {
    int cores = Runtime.getRuntime().availableProcessors();
    Phaser allAtWork = new Phaser(4 * cores);
    try (Pipeline pipeline = new Pipeline(CUDA.withThreads(cores))) {
      assertThat(
              pipeline
                  .workers()
                  .map(Collections.nCopies(4 * cores, allAtWork), Phaser::arriveAndAwaitAdvance))
          .containsOnly(1);
    }
  }

  /** As ONNX Runtime does to the thread that runs a network, between two metrics' kernels. */
  @Test
  void aThreadThatIsMovedToTheOtherGpuRetiresNeither() {
    try (Pipeline pipeline = new Pipeline(CUDA, FakeRuntime.overCpuProvider())) {
      scores(pipeline);
      List<Task<Double>> tasks = new ArrayList<>();
      for (int device = 0; device < 2; device++) {
        int moved = device;
        tasks.add(
            pipeline
                .scoring(MODELS.get(1))
                .map(
                    score -> {
                      StandInDriver.setDevice(moved);
                      return score;
                    }));
      }
      for (int round = 0; round < 2; round++) {
        List<Long> launches = new ArrayList<>();
        for (Source source : PICTURES.subList(0, 2)) {
          launches.add(
              StandInDriver.trafficOf(
                      () -> pipeline.analyzer().analyse(source, tasks, new StageClock()), 0)
                  .launches());
        }
        assertThat(launches).as("GPU 0 has every other picture").containsExactlyInAnyOrder(0L, 4L);
      }
    }
  }
}
