package org.fovea.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.SparkSession;
import org.fovea.Metric;
import org.fovea.metric.TrainedModel;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar's example job on a real cluster. */
@Timeout(400)
class ClusterIT {
  private static final String JAR = System.getProperty("fovea.packaged");
  private static final SparkSession READER = CommandLine.localSession();

  @TempDir private static Path home;
  private static Cluster cluster;

  @TempDir private Path folder;

  @BeforeAll
  static void start() throws IOException {
    cluster = new Cluster(home);
  }

  @AfterAll
  static void stop() {
    cluster.close();
    READER.stop();
  }

  private Path images(int copies) throws IOException {
    Path images = Files.createDirectory(folder.resolve("images"));
    String[] names = TestData.project("samples").toFile().list();
    for (int i = 0; i < copies; i++) {
      Files.copy(
          TestData.project("samples").resolve(names[i % names.length]),
          images.resolve(i + names[i % names.length]));
    }
    return images;
  }

  @Test
  void everyFileHasTheCommandLinesRowOnceThoughAnExecutorIsKilled()
      throws IOException, InterruptedException {
    Path images = images(24);
    Files.writeString(images.resolve("bad.jpg"), "text");
    Path scores = folder.resolve("scores");
    Process job = cluster.submit(List.of(), JAR, "images", images, scores);
    File committed = scores.resolve("_temporary/0").toFile();
    while (job.isAlive()
        && Objects.requireNonNullElse(committed.list(), new String[0]).length < 5) {
      Thread.sleep(20);
    }
    assertThat(cluster.executors())
        .as(cluster.driverLog())
        .hasSize(2)
        .first()
        .matches(ProcessHandle::destroyForcibly);
    cluster.awaitSuccess(job);
    assertThat(cluster.driverLog()).contains("ExecutorLostFailure");
    CommandLine.agreesWith(READER.read().parquet(scores.toString()), "score", images);
  }

  @Test
  void aModelFileAndTheBackboneReachTheExecutors() throws IOException {
    assertThat(
            CommandLine.run("models", "install", "resnet50", "--from", TestData.resNetPackage())
                .exitCode())
        .isZero();
    Path model =
        Files.write(folder.resolve("own.fovea"), TrainedModel.shipped(Metric.DENSE).toBytes());
    Path images = images(1);
    Path scores = folder.resolve("scores");
    cluster.awaitSuccess(
        cluster.submit(
            List.of("spark.cores.max=1", "spark.executorEnv.FOVEA_CACHE=" + folder.resolve("none")),
            JAR,
            "images",
            images,
            scores,
            model));
    CommandLine.agreesWith(
        READER.read().parquet(scores.toString()), "score", "--model", model, images);
  }
}
