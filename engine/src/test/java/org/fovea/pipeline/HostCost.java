package org.fovea.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.Fixtures;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.inference.FakeRuntime;
import org.fovea.stages.Task;
import org.fovea.testkit.StandInDriver;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Test;

/**
 * Measures the CPU time that a 1080p picture costs its worker, for the estimate in docs/gpu.md. It
 * runs only when it is named. The stand-in skips the kernels, and the network has its own thread.
 */
class HostCost extends OnStandIn {
  private static final int WIDTH = 1920;
  private static final int HEIGHT = 1080;
  private static final int WARM_UP = 40;
  private static final int RUNS = 21;

  @Test
  void measure() throws Exception {
    Picture picture = mosaic();
    Source jpeg = Source.of("mosaic.jpg", picture.toJpeg(90));
    for (BackendChoice backend : List.of(BackendChoice.CUDA, BackendChoice.VECTOR)) {
      EngineOptions options = EngineOptions.defaults().withBackend(backend).withThreads(1);
      try (Pipeline pipeline = new Pipeline(options, FakeRuntime.overCpuProvider())) {
        StandInDriver.skipKernels();
        System.out.printf(
            "%s: %.1f ms from JPEG, %.1f ms from pixels%n",
            backend, millis(pipeline, jpeg), millis(pipeline, Source.of("", picture)));
      }
    }
  }

  /** The median. */
  private static double millis(Pipeline pipeline, Source source) {
    Task<Double> task = pipeline.scoring(Model.shipped(Metric.FUSED));
    double[] millis = new double[WARM_UP + RUNS];
    for (int i = 0; i < millis.length; i++) {
      long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      Status status = pipeline.analyzer().analyse(source, task).status();
      millis[i] = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e6;
      assertThat(status).isEqualTo(Status.OK);
    }
    return Arrays.stream(millis).skip(WARM_UP).sorted().toArray()[RUNS / 2];
  }

  /** Eight photographs side by side, at their own scale. */
  private static Picture mosaic() throws Exception {
    List<Path> files;
    try (Stream<Path> all = Files.list(TestData.external("photos"))) {
      files = all.filter(file -> file.toString().endsWith(".png")).sorted().toList();
    }
    int[] pixels = new int[WIDTH * HEIGHT];
    for (int cell = 0; cell < 8; cell++) {
      Picture photo = Fixtures.read(files.get(cell));
      for (int y = 0; y < HEIGHT / 2; y++) {
        int to = (cell / 4 * HEIGHT / 2 + y) * WIDTH + cell % 4 * WIDTH / 4;
        System.arraycopy(photo.pixels(), y * photo.width(), pixels, to, WIDTH / 4);
      }
    }
    return Picture.ofRgb(pixels, WIDTH, HEIGHT);
  }
}
