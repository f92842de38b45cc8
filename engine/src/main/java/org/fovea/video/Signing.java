package org.fovea.video;

import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.metric.fsi.Fsi;
import org.fovea.pipeline.Analyzer;
import org.fovea.pipeline.Pipeline;
import org.fovea.pixels.OpenCv;
import org.fovea.stages.StageClock;
import org.fovea.stages.Task;

/** Takes the FSI signature of each frame, always at one size, since a signature depends on it. */
public final class Signing implements VideoPass.Job<Result<Double>> {
  /** Takes each frame's signature, in order. */
  interface Sink {
    void accept(Moment moment, double signature);
  }

  private final Pipeline pipeline;
  private final Task<Double> task;
  private final Sink sink;

  /** Told the size, just before the first signature. */
  private final BiConsumer<Integer, Integer> sized;

  /** Unless it is given, the first frame sets it before any is measured. */
  private int width;

  private int height;
  private long signed;
  private String backend;

  Signing(
      Pipeline pipeline,
      FsiOptions options,
      int width,
      int height,
      Sink sink,
      BiConsumer<Integer, Integer> sized) {
    this.sized = sized;
    this.pipeline = pipeline;
    this.width = width;
    this.height = height;
    this.sink = sink;
    task = Fsi.task(options);
    backend = pipeline.backend();
  }

  /** Signs a video, giving out the text of its signature file a whole line at a time. */
  public static Result<Long> write(
      Pipeline pipeline, Source source, FsiOptions options, Consumer<String> text) {
    Signing signing =
        new Signing(
            pipeline,
            options,
            0,
            0,
            (moment, signature) -> text.accept(SignatureFile.line(moment.time(), signature)),
            (width, height) -> text.accept(SignatureFile.header(options, width, height)));
    VideoPass.Outcome outcome = signing.run(source);
    boolean any = signing.signed > 0;
    return new Result<>(
        source.name(),
        Metric.FSI,
        any ? Optional.of(signing.signed) : Optional.empty(),
        any ? Status.OK : outcome.failure(Status.TOO_SMALL),
        signing.error(source, outcome),
        outcome.width(),
        outcome.height(),
        signing.backend,
        options.id(),
        Optional.empty(),
        outcome.retryable(),
        Optional.empty());
  }

  VideoPass.Outcome run(Source source) {
    return VideoPass.run(pipeline, source, Sampling.ALL, this);
  }

  String error(Source source, VideoPass.Outcome outcome) {
    return outcome.frames() > 0 && signed == 0
        ? source.name() + ": " + task.sizeRule()
        : outcome.error(source.name());
  }

  String backend() {
    return backend;
  }

  @Override
  public void begin(int firstWidth, int firstHeight) {
    if (width == 0) {
      width = firstWidth;
      height = firstHeight;
    }
  }

  @Override
  public Result<Double> measure(Moment moment, Picture picture) {
    boolean fits = picture.width() == width && picture.height() == height;
    return pipeline
        .analyzer()
        .withStages(
            fits ? picture : OpenCv.resize(picture, width, height),
            new StageClock(),
            (stages, name) -> Analyzer.measure("", task, stages, name));
  }

  @Override
  public void accept(Moment moment, Result<Double> result, Coding coding) {
    if (result.status() != Status.TOO_SMALL) {
      if (signed++ == 0) {
        sized.accept(width, height);
      }
      // A flat frame leaves no residual, so its entropy is 0.
      sink.accept(moment, result.value().orElse(0.0));
      backend = result.backend();
    }
  }
}
