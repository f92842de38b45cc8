package org.fovea.video;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.fovea.FsiOptions;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.SignedPicture;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.VideoSignature;
import org.fovea.ffmpeg.LentFrames;
import org.fovea.frames.Coding;
import org.fovea.frames.Moment;
import org.fovea.frames.Sampling;
import org.fovea.metric.fsi.Fsi;
import org.fovea.pipeline.Analyzer;
import org.fovea.pipeline.Pipeline;
import org.fovea.pixels.Draft;
import org.fovea.pixels.OpenCv;
import org.fovea.stages.StageClock;
import org.fovea.stages.Task;

/** Takes the FSI signature of each frame, always at one size, since a signature depends on it. */
public final class Signing implements VideoPass.Job<Result<Signing.Taken>> {
  /** What a worker takes of a picture. */
  public record Taken(double signature, Gists gists) {}

  /** Takes each frame's signature, in order. */
  interface Sink {
    void accept(Moment moment, SignedPicture frame, int width, int height);
  }

  private final Pipeline pipeline;
  private final Task<Taken> task;
  private final Sink sink;
  private final LentFrames.Form form;

  /** Unless it is given, the first frame sets it before any is measured. */
  private int width;

  private int height;
  private Optional<Gists> before = Optional.empty();
  private long signed;
  private String backend;

  Signing(
      Pipeline pipeline,
      FsiOptions options,
      LentFrames.Form form,
      int width,
      int height,
      Sink sink) {
    this.form = form;
    this.pipeline = pipeline;
    this.width = width;
    this.height = height;
    this.sink = sink;
    task = task(options);
    backend = pipeline.backend();
  }

  public static Task<Taken> task(FsiOptions options) {
    Task<Double> fsi = Fsi.task(options);
    return new Task<>(
        fsi.metric(),
        fsi.model(),
        fsi.needs(),
        stages -> new Taken(fsi.measure().apply(stages), new Gists(stages.picture())));
  }

  /** Signs a video, giving out the text of its signature file a whole line at a time. */
  public static Result<Long> write(
      Pipeline pipeline, Source source, FsiOptions options, Consumer<String> text) {
    AtomicBoolean begun = new AtomicBoolean();
    Sink lines =
        (moment, frame, width, height) ->
            // The file of this frame alone is the header, and then its line.
            new VideoSignature(
                    options,
                    width,
                    height,
                    new double[] {moment.time()},
                    new double[] {frame.signature()},
                    List.of(frame.gist()))
                .toText()
                .lines()
                .skip(begun.getAndSet(true) ? 1 : 0)
                .forEach(line -> text.accept(line + "\n"));
    Signing signing = new Signing(pipeline, options, LentFrames.Form.STORED, 0, 0, lines);
    VideoPass.Outcome outcome = signing.run(source);
    return signing.result(
        source, outcome, Optional.of(signing.signed).filter(count -> count > 0), "");
  }

  VideoPass.Outcome run(Source source) {
    return VideoPass.run(pipeline, source, Sampling.ALL, this);
  }

  /** The result of a pass. A {@code flaw} is its error if it has no other. */
  <T> Result<T> result(Source source, VideoPass.Outcome outcome, Optional<T> value, String flaw) {
    String other = signed == 0 ? task.sizeRule() : flaw;
    String error = outcome.error(source.name());
    return task.result(source.name(), backend)
        .status(
            value.isPresent() ? Status.OK : outcome.failure(Status.TOO_SMALL),
            error.isEmpty() && !other.isEmpty() ? source.name() + ": " + other : error)
        .size(outcome.width(), outcome.height())
        .retryable(outcome.retryable())
        .build(value);
  }

  /** Stretching would move a signature, and a copy is scaled to its original's size anyway. */
  @Override
  public LentFrames.Form form() {
    return form;
  }

  @Override
  public Task<?> task() {
    return task;
  }

  @Override
  public void begin(int firstWidth, int firstHeight) {
    if (width == 0) {
      width = firstWidth;
      height = firstHeight;
    }
  }

  @Override
  public Result<Taken> measure(Moment moment, Draft draft) {
    Picture picture = draft.onHost().get();
    Picture scaled =
        picture.width() == width && picture.height() == height
            ? picture
            : OpenCv.resize(picture, width, height);
    Result<Taken> result =
        pipeline
            .analyzer()
            .withStages(
                Draft.of(scaled),
                new StageClock(),
                (stages, name) -> Analyzer.measure("", task, stages, name));
    // A flat frame leaves no residual, so its entropy is 0.
    return result.status() == Status.FLAT
        ? result.toBuilder()
            .status(Status.OK, "")
            .build(Optional.of(new Taken(0, new Gists(scaled))))
        : result;
  }

  @Override
  public void accept(Moment moment, Result<Taken> result, Coding coding) {
    if (result.value().isPresent()) {
      Taken taken = result.value().get();
      signed++;
      sink.accept(
          moment, new SignedPicture(taken.signature, taken.gists.after(before)), width, height);
      before = Optional.of(taken.gists);
      backend = result.backend();
    }
  }
}
