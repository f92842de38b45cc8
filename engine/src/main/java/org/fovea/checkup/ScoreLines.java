package org.fovea.checkup;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.View;
import org.fovea.kernels.TestPicture;
import org.fovea.models.ModelException;
import org.fovea.models.onnx.NetworkRuntime;
import org.fovea.pipeline.Pipeline;
import org.fovea.stages.StageClock;
import org.fovea.stages.Task;

/** Scores JPEGs with the default metric, on the GPUs and then on the CPU alone. */
final class ScoreLines {
  private static final View FIRST = new View(128, 128);
  private static final List<View> SIZES = List.of(new View(512, 512), new View(1920, 1080));
  private static final double TOLERANCE = 0.5;
  private static final double HALF_TOLERANCE = 1;

  /** A device that takes longer over one picture is not loaded further. */
  private static final double SLOW_MILLIS = 500;

  private static final Duration ROUND = Duration.ofMillis(500);
  private static final int MAX_ROUNDS = 12;

  /** The host is the limit if its cores are busy for this share of the time under load. */
  private static final double SATURATED = 0.8;

  /**
   * How a pipeline did.
   *
   * @param busy the share of its cores' time that was used under load; NaN if it was not loaded
   */
  private record Timing(Result<Double> result, double millis, double perSecond, double busy) {
    String limit() {
      return Double.isNaN(busy)
          ? "too slow to load"
          : (busy >= SATURATED ? "the host" : "the card")
              + " is the limit: the cores are "
              + Math.round(100 * busy)
              + "% busy";
    }
  }

  private ScoreLines() {}

  static List<Line> of(EngineOptions options, NetworkRuntime runtime) {
    List<Line> lines = new ArrayList<>();
    try (Pipeline gpu = new Pipeline(options.withBackend(BackendChoice.CUDA), runtime);
        Pipeline cpu =
            new Pipeline(
                options.withBackend(BackendChoice.VECTOR).withHalfPrecision(false), runtime)) {
      // The first picture loads the networks.
      scorer(gpu, FIRST).get().orThrow();
      scorer(cpu, FIRST).get().orThrow();
      for (View size : SIZES) {
        Timing onGpu = time(gpu, size, true);
        Timing onCpu = time(cpu, size, onGpu.millis <= SLOW_MILLIS);
        String subject = Metric.FUSED + " at " + size;
        double difference = Math.abs(onGpu.result.orThrow() - onCpu.result.orThrow());
        lines.add(
            Line.compared(
                    onGpu.result.backend(),
                    subject,
                    difference,
                    options.halfPrecision() ? HALF_TOLERANCE : TOLERANCE,
                    "all GPUs, from JPEG bytes; " + onGpu.limit())
                .timed(onGpu.millis, onGpu.perSecond));
        lines.add(
            Line.of(onCpu.result.backend(), subject, Line.Verdict.OK, "all cores, from JPEG bytes")
                .timed(onCpu.millis, onCpu.perSecond));
        if (onGpu.millis > SLOW_MILLIS) {
          break;
        }
      }
    } catch (FoveaException | ModelException e) {
      lines.add(Line.failed("cuda", Metric.FUSED.toString(), e));
    }
    return lines;
  }

  static Supplier<Result<Double>> scorer(Pipeline pipeline, View size) {
    int[] pixels = TestPicture.leaves(size.width(), size.height(), 1).pixels();
    Source source =
        Source.of(
            "the test picture", Picture.ofRgb(pixels, size.width(), size.height()).toJpeg(90));
    List<Task<Double>> tasks = List.of(pipeline.scoring(Model.shipped(Metric.FUSED)));
    return () -> pipeline.analyzer().analyse(source, tasks, new StageClock()).get(0);
  }

  private static Timing time(Pipeline pipeline, View size, boolean underLoad) {
    Supplier<Result<Double>> scorer = scorer(pipeline, size);
    List<Result<Double>> results = new ArrayList<>();
    Runnable lone = () -> results.add(pipeline.workers().runHere(scorer));
    double millis = Stopwatch.millis(lone);
    if (!underLoad || (millis > SLOW_MILLIS && !pipeline.backend().equals("vector"))) {
      return new Timing(results.get(0), millis, 1000 / millis, Double.NaN);
    }
    double perSecond = bestRate(pipeline, scorer);
    long start = System.nanoTime();
    long used = cpuNanos();
    round(pipeline, scorer);
    int cores = Math.min(pipeline.workers().threads(), Runtime.getRuntime().availableProcessors());
    double busy = (double) (cpuNanos() - used) / (System.nanoTime() - start) / cores;
    return new Timing(results.get(0), Stopwatch.bestMillis(lone), perSecond, busy);
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
  }

  /** Pictures a second. */
  private static double round(Pipeline pipeline, Supplier<Result<Double>> scorer) {
    long start = System.nanoTime();
    List<Integer> counts =
        pipeline
            .workers()
            .map(
                Collections.nCopies(2 * pipeline.workers().threads(), scorer),
                each -> repeat(each, start));
    return counts.stream().mapToInt(count -> count).sum() * 1e9 / (System.nanoTime() - start);
  }

  /** Rounds go on while they get faster, as code is compiled and batches are loaded. */
  static double bestRate(Pipeline pipeline, Supplier<Result<Double>> scorer) {
    double best = 0;
    for (int round = 0, level = 0; round < MAX_ROUNDS && level < 3; round++) {
      double rate = round(pipeline, scorer);
      level = rate > 1.05 * best ? 0 : level + 1;
      best = Math.max(best, rate);
    }
    return best;
  }

  private static int repeat(Supplier<Result<Double>> scorer, long start) {
    int count = 0;
    for (; count == 0 || System.nanoTime() - start < ROUND.toNanos(); count++) {
      scorer.get().orThrow();
    }
    return count;
  }
}
