package org.fovea.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.fovea.testkit.StandInDriver;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("gpu")
@Timeout(400)
class GpuTest {
  @Test
  void aTaskUsesTheGpuThatSparkGaveIt(@TempDir Path home) throws IOException {
    Path report = home.resolve("report");
    String classPath = System.getProperty("java.class.path");
    List<String> settings =
        List.of(
            "spark.cores.max=1",
            "spark.executor.resource.gpu.amount=1",
            "spark.task.resource.gpu.amount=1",
            "spark.executor.extraClassPath=" + classPath,
            "spark.executorEnv.LD_LIBRARY_PATH=" + StandInDriver.library().getParent(),
            "spark.executorEnv.STANDIN_REPORT=" + report);
    try (Cluster cluster = new Cluster(home, classPath)) {
      cluster.awaitSuccess(
          cluster.submit(
              settings,
              "--class",
              ScoreFiles.class.getName(),
              "spark-internal",
              "images",
              TestData.project("samples/1-sharp.png"),
              home.resolve("scores")));
      cluster.executors().forEach(executor -> executor.onExit().join());
    }
    assertThat(report).as("launches on each device").content().matches("0 [1-9]\\d+ \\d+\n");
  }
}
