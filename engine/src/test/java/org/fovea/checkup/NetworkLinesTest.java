package org.fovea.checkup;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.fovea.EngineOptions;
import org.fovea.inference.FakeRuntime;
import org.fovea.inference.GpuSessions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The networks' part of the check, on GPUs that are the CPU provider. */
class NetworkLinesTest {
  private static final List<GpuSessions.Gpu> GPUS =
      List.of(new GpuSessions.Gpu(0, 4L << 30), new GpuSessions.Gpu(1, 4L << 30));

  @TempDir private Path emptyCache;

  private final FakeRuntime runtime = FakeRuntime.overCpuProvider();

  private List<Line> lines(EngineOptions options, List<GpuSessions.Gpu> gpus) {
    return NetworkLines.of(options.withCache(emptyCache), runtime, gpus);
  }

  @Test
  void theDefaultMetricsNetworkRunsAtEachSizeAndAWrongGpuFailsAlone() {
    runtime.isWrong = device -> device == 1;
    List<Line> lines = lines(EngineOptions.defaults(), GPUS);
    assertThat(lines)
        .extracting(line -> line.backend() + " " + line.subject() + " " + line.verdict())
        .containsExactly(
            "onnx-cpu backbone of dense MISSING",
            "onnx-cpu backbone of sfa MISSING",
            "onnx-cpu fused-3 at 224x416, batch of 2 OK",
            "onnx-cuda fused-3 at 224x416, batch of 64 OK",
            "onnx-cuda fused-3 at 224x416, batch of 16 OK",
            "onnx-cuda fused-3 at 224x416, batch of 4 OK",
            "onnx-cuda fused-3 at 224x416, batch of 1 OK",
            "onnx-cuda fused-3 at 224x416, batch of 64 FAILED",
            "onnx-cuda fused-3 at 224x416, batch of 16 FAILED",
            "onnx-cuda fused-3 at 224x416, batch of 4 FAILED",
            "onnx-cuda fused-3 at 224x416, batch of 1 FAILED");
    assertThat(lines.subList(2, 7)).allMatch(line -> line.perSecond() > 0);
    assertThat(lines.get(7).detail()).contains("GPU 1", "self-check");
    assertThat(runtime.open).isEmpty();
  }

  @Test
  void aBackboneThatDoesNotLoadFails() {
    assertThat(
            lines(
                EngineOptions.defaults().withBackbone(emptyCache.resolve("own.properties")),
                List.of()))
        .filteredOn(line -> line.verdict() == Line.Verdict.FAILED)
        .singleElement()
        .matches(line -> line.detail().contains("own.properties"));
  }
}
