package org.fovea.video.screening;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.ScoreRange;
import org.fovea.ScreenListener;
import org.fovea.ScreenOptions;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.VideoFacts;
import org.fovea.VideoResult;
import org.fovea.frames.Coding;
import org.fovea.frames.Moment;
import org.fovea.frames.Sampling;
import org.fovea.frames.Stretch;
import org.fovea.kernels.Pending;
import org.fovea.kernels.Region;
import org.fovea.metric.Causes;
import org.fovea.pipeline.Analyzer;
import org.fovea.pipeline.Pipeline;
import org.fovea.pixels.Draft;
import org.fovea.stages.StageClock;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;
import org.fovea.text.Timecodes;
import org.fovea.video.ScorePool;
import org.fovea.video.VideoPass;
import org.fovea.video.symptoms.Sketch;
import org.fovea.video.symptoms.Symptoms;
import org.jspecify.annotations.Nullable;

/** Screens one video: a score and symptoms for each frame, then segments, shots and a summary. */
public final class Screening implements VideoPass.Job<Screening.Measured> {

  /** Bounds the memory that a video takes whose edges keep changing. */
  private static final int MOST_CROPS = 10_000;

  /** All that is taken from a frame on the workers. */
  record Measured(Result<?> result, Look look, String crop, Optional<Picture> picture) {}

  private final Pipeline pipeline;
  private final Source source;
  private final ScreenOptions options;
  private final Task<Pipeline.Judgement> task;
  private final ScoreRange range;
  private final ScreenListener listener;
  private final ScorePool scores;
  private final Causes causes;
  private final Map<String, Long> crops = new TreeMap<>();
  private final Set<String> backends = new LinkedHashSet<>();

  /** Made when the first frame is decoded. */
  private @Nullable Review review;

  private boolean tooSmall;
  private String codec = "";
  private double claimedSeconds;
  private double frameRate;

  private Screening(
      Pipeline pipeline,
      Source source,
      Model model,
      ScreenOptions options,
      ScreenListener listener) {
    this.pipeline = pipeline;
    this.source = source;
    this.options = options;
    this.listener = listener;
    task = pipeline.judging(model, options.view());
    causes = new Causes(pipeline::extractor);
    range = model.range();
    scores = new ScorePool(range);
  }

  public static VideoResult run(
      Pipeline pipeline,
      Source source,
      Model model,
      ScreenOptions options,
      ScreenListener listener) {
    Screening screening = new Screening(pipeline, source, model, options, listener);
    return screening.summary(VideoPass.run(pipeline, source, Sampling.of(options), screening));
  }

  @Override
  public void expect(double seconds) {
    listener.expect(seconds);
  }

  @Override
  public void stream(String name, double seconds) {
    codec = name;
    claimedSeconds = seconds;
  }

  @Override
  public void timecodes(Timecodes timecodes) {
    frameRate = timecodes.rate();
    review = new Review(options, Resolver.detectors(options), timecodes, scores, listener);
  }

  @Override
  public Task<?> task() {
    return task;
  }

  @Override
  public Measured measure(Moment moment, Draft picture) {
    return pipeline.analyzer().withStages(picture, new StageClock(), this::measure);
  }

  private Measured measure(Stages whole, String backend) {
    Pending<Sketch> samples = Sketch.of(whole);
    Region box = whole.borders();
    Sketch sketch = samples.get();
    Pending<Symptoms> symptoms = Symptoms.of(whole.inside(), sketch, causes);
    Result<Pipeline.Judgement> result =
        Analyzer.measure(source.name(), task, whole.inside(), backend);
    // Being small lowers a score, but is no fault of any stretch.
    Optional<Look.Score> score =
        result.value().map(own -> new Look.Score(own.score(), range.goodness(own.ifNotSmall())));
    Optional<Stages> shown = Optional.of(whole);
    return new Measured(
        result,
        new Look(
            sketch,
            symptoms.get(),
            score,
            shown.filter(any -> options.thumbnails()).map(Stages::picture).map(Still::of)),
        box.width() + ":" + box.height() + ":" + box.left() + ":" + box.top(),
        shown.filter(any -> options.bestFrames()).map(Stages::picture));
  }

  @Override
  public void accept(Moment moment, Measured frame, Coding coding) {
    backends.add(frame.result.backend());
    tooSmall |= frame.result.status() == Status.TOO_SMALL;
    if (frame.look.score().isPresent()
        && (crops.size() < MOST_CROPS || crops.containsKey(frame.crop))) {
      crops.merge(frame.crop, 1L, Long::sum);
    }
    requireNonNull(review).add(moment, coding, frame.look, frame.picture);
  }

  @Override
  public void damage(Stretch stretch) {
    requireNonNull(review).damage(stretch);
  }

  private VideoResult summary(VideoPass.Outcome outcome) {
    Optional<Review> found = Optional.ofNullable(review).filter(any -> outcome.frames() > 0);
    found.ifPresent(all -> all.finish(outcome.after()));
    Status status =
        scores.mean().isPresent()
            ? Status.OK
            : outcome.failure(tooSmall ? Status.TOO_SMALL : Status.FLAT);
    String error = outcome.error(source.name());
    if (status != Status.OK && error.isEmpty()) {
      error =
          source.name()
              + ": "
              + (tooSmall
                  ? task.sizeRule()
                  : "every frame is black or flat, so there is nothing to judge");
    }
    return new VideoResult(
        source.name(),
        task.metric(),
        status,
        error,
        outcome.frames(),
        outcome.width(),
        outcome.height(),
        scores.mean(),
        scores.min(),
        scores.percentile(5),
        found.map(Review::segments).orElse(List.of()),
        backends.isEmpty() ? pipeline.backend() : String.join("+", backends),
        task.model(),
        task.view(),
        found.map(Review::faultyShare).orElseGet(OptionalDouble::empty),
        found.map(Review::motion).orElseGet(OptionalDouble::empty),
        outcome.retryable(),
        found.map(any -> facts(outcome)));
  }

  private VideoFacts facts(VideoPass.Outcome outcome) {
    boolean whole = outcome.end() + Sampling.SLACK < options.end();
    return new VideoFacts(
        whole ? outcome.end() : claimedSeconds,
        frameRate,
        codec,
        crops.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(""));
  }
}
