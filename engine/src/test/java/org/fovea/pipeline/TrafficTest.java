package org.fovea.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.Fixtures;
import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.Source;
import org.fovea.inference.FakeRuntime;
import org.fovea.inference.Ready;
import org.fovea.input.SizeGate;
import org.fovea.kernels.Offload;
import org.fovea.metric.Choices;
import org.fovea.metric.Descriptor;
import org.fovea.metric.Extractor;
import org.fovea.metric.fsi.Fsi;
import org.fovea.stages.Networks;
import org.fovea.stages.Task;
import org.fovea.testkit.StandInDriver;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What one picture costs a GPU. docs/gpu.md has the table. */
class TrafficTest extends OnStandIn {
  private static final EngineOptions OPTIONS =
      EngineOptions.defaults()
          .withBackend(BackendChoice.CUDA)
          .withDevices(List.of(0))
          .withThreads(1)
          .withNetworkMemory(16L << 30);

  /** The features that a new model would have. */
  private static Task<?> task(Metric metric, Pipeline pipeline) {
    if (metric == Metric.FSI) {
      return Fsi.task(FsiOptions.DEFAULT);
    }

    Networks networks = pipeline.networks();
    Extractor extractor =
        Descriptor.of(metric)
            .forTraining(new Choices(Map.of(), 0, SizeGate.upTo(1)), networks)
            .extractor(networks);
    return extractor.task(metric, "", extractor::extract);
  }

  /** A network's run counts as a wait, and its outputs as a download. */
  @ParameterizedTest
  @CsvSource({
    "FUSED, 1920, 1080, 9, 2, 3, 375832",
    "BQIC, 1920, 1080, 21, 1, 1, 36336",
    "LLHS, 1920, 1080, 85, 1, 1, 16240",
    "VNM, 1920, 1080, 4, 1, 1, 2056",
    "FSI, 1920, 1080, 28, 1, 1, 2048",
    "DENSE, 1920, 1080, 9, 3, 4, 376856",
    "SFA, 336, 336, 0, 1, 1, 57344"
  })
  void eachMetricKeepsItsCounts(
      Metric metric, int width, int height, int launches, int waits, int downloads, int bytes) {
    FakeRuntime runtime = FakeRuntime.overCpuProvider();
    Source file = Source.of("", Fixtures.leaves(width, height, 1).toJpeg(90));
    try (Pipeline pipeline = new Pipeline(Ready.options(metric, OPTIONS), runtime)) {
      Task<?> task = task(metric, pipeline);
      Runnable measure = () -> pipeline.analyzer().analyse(file, task);
      // The steps that the task needs are checked while their kernels still run.
      pipeline.analyzer().analyse(Source.of("", new byte[0]), task);
      // Nothing that is queued depends on a result, and running the kernels here takes minutes.
      StandInDriver.skipKernels();
      // The first picture also sends tables, and checks the networks.
      measure.run();
      runtime.done.clear();
      StandInDriver.Traffic kernels = StandInDriver.trafficOf(measure, 0);
      long networkBytes =
          Float.BYTES * runtime.done.stream().mapToLong(FakeRuntime.Done::floats).sum();
      assertThat(kernels.spinningWaits()).isZero();
      assertThat(kernels.uploadedBytes())
          .isLessThanOrEqualTo(
              task.needs().offloads().contains(Offload.JPEG) ? 0 : 4L * width * height + 250_000);
      assertThat(
              List.of(
                  kernels.launches(),
                  kernels.waits() + runtime.done.size(),
                  kernels.downloads() + runtime.done.size(),
                  kernels.downloadedBytes() + networkBytes))
          .as("launches, waits, downloads and their bytes")
          .containsExactly((long) launches, (long) waits, (long) downloads, (long) bytes);
    }
  }
}
