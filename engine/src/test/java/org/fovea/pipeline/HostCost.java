package org.fovea.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.Fixtures;
import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.ScreenListener;
import org.fovea.ScreenOptions;
import org.fovea.Source;
import org.fovea.inference.FakeRuntime;
import org.fovea.metric.fsi.Fsi;
import org.fovea.stages.StageClock;
import org.fovea.stages.Task;
import org.fovea.testkit.Footage;
import org.fovea.testkit.StandInDriver;
import org.fovea.testkit.TestData;
import org.fovea.video.screening.Screening;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures the CPU time that a 1080p JPEG or frame costs the host, for docs/gpu.md. It runs only
 * when it is named. The stand-ins skip their work, and the network has its own thread.
 */
class HostCost extends OnStandIn {
  private static final int WIDTH = 1920;
  private static final int HEIGHT = 1080;
  private static final int RUNS = 400;
  private static final EngineOptions OPTIONS =
      EngineOptions.defaults().withBackend(BackendChoice.CUDA).withThreads(1);

  @TempDir Path folder;

  @Test
  void measure() throws Exception {
    Source jpeg = Source.of("mosaic.jpg", mosaic().toJpeg(90));
    try (Pipeline pipeline = new Pipeline(OPTIONS, FakeRuntime.overCpuProvider())) {
      List<Task<Double>> tasks =
          List.of(pipeline.scoring(Model.shipped(Metric.FUSED)), Fsi.task(FsiOptions.DEFAULT));
      pipeline.analyzer().analyse(Source.of("", new byte[0]), tasks, new StageClock());
      StandInDriver.skipKernels();
      for (Task<Double> task : tasks) {
        double[] millis =
            DoubleStream.generate(() -> millis(() -> pipeline.analyzer().analyse(jpeg, task)))
                .limit(RUNS)
                .skip(RUNS / 2)
                .sorted()
                .toArray();
        assertThat(pipeline.analyzer().analyse(jpeg, task).width()).isEqualTo(WIDTH);
        System.out.printf("%s: %.1f ms%n", task.metric(), millis[RUNS / 4]);
      }
    }
  }

  /** A frame's time is the whole process's, less that of the network's thread. */
  @Test
  void measureVideo() throws Exception {
    Source clip =
        Source.of(
            Footage.transcode(
                TestData.external("clips/cockatoo.mp4"),
                "-an -vf scale=1920:1080 -pix_fmt yuv420p -crf 21 -preset faster",
                folder.resolve("a.mp4")));
    Model model = Model.shipped(Metric.FUSED);
    try (Pipeline pipeline = new Pipeline(OPTIONS, FakeRuntime.overCpuProvider())) {
      ToLongFunction<ScreenOptions> screen =
          options ->
              Screening.run(pipeline, clip, model, options, new ScreenListener() {}).frames();
      // The stand-in gives this frame's results again for every later one.
      screen.applyAsLong(ScreenOptions.defaults().withEvery(RUNS));
      StandInDriver.skipKernels();
      for (int round = 0; round < 8; round++) {
        long start = hostNanos();
        long frames = screen.applyAsLong(ScreenOptions.defaults());
        long middle = hostNanos();
        // Every frame is decoded, and only the first is screened.
        assertThat(screen.applyAsLong(ScreenOptions.defaults().withEvery(RUNS))).isOne();
        System.out.printf(
            "a frame: %.1f ms, and %.1f ms to decode it%n",
            (middle - start) / 1e6 / frames, (hostNanos() - middle) / 1e6 / frames);
      }
    }
  }

  private static long hostNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos()
        - Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().startsWith("fovea-gpu"))
            .mapToLong(
                thread -> ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()))
            .sum();
  }

  private static double millis(Runnable work) {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    work.run();
    return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e6;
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
