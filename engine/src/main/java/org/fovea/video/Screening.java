package org.fovea.video;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.fovea.Fault;
import org.fovea.FrameResult;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.ScreenOptions;
import org.fovea.Segment;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.VideoResult;
import org.fovea.metric.ScoreRange;
import org.fovea.metric.TrainedModel;
import org.fovea.pipeline.Analyzer;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.StageClock;
import org.fovea.pipeline.Stages;
import org.fovea.pipeline.Task;

/** Screens one video: a score and symptoms for each frame, then segments and a summary. */
public final class Screening implements VideoPass.Job<Screening.Look> {
  /** Follows a screening. Calls come in order, one at a time, on any thread. */
  public interface Observer {
    /** A frame, once its flags are certain, which may take a second or two of further video. */
    void frame(FrameResult frame);

    /** The seconds that the container claims, or 0. */
    default void expect(double seconds) {}

    /** A frame that was scored, at viewing size. */
    default void scored(double time, double score, Picture picture) {}
  }

  /** All that is measured on a frame. */
  record Look(Result<Double> result, Symptoms symptoms, Change change, Picture viewed) {}

  private final LocalEngine engine;
  private final Source source;
  private final Task<Double> task;
  private final ScoreRange range;
  private final Diagnosis diagnosis;
  private final Observer observer;
  private final ScorePool scores;
  private final Segmenter segmenter;
  private final Freezes freezes;
  private final Set<String> backends = new LinkedHashSet<>();
  private boolean tooSmall;

  private Screening(
      LocalEngine engine, Source source, Model model, ScreenOptions options, Observer observer) {
    this.engine = engine;
    this.source = source;
    this.observer = observer;
    task = engine.scoring(model);
    range = ((TrainedModel) model).range();
    diagnosis = new Diagnosis(options);
    scores = new ScorePool(range);
    segmenter = new Segmenter(options, observer::frame);
    freezes = new Freezes(options, segmenter::add);
  }

  public static VideoResult run(
      LocalEngine engine, Source source, Model model, ScreenOptions options, Observer observer) {
    Screening screening = new Screening(engine, source, model, options, observer);
    return screening.summary(VideoPass.run(engine, source, Sampling.of(options), screening));
  }

  @Override
  public void expect(double seconds) {
    observer.expect(seconds);
  }

  @Override
  public Look measure(Moment moment, Picture picture, Optional<Picture> before) {
    Change change = before.map(earlier -> Change.between(earlier, picture)).orElse(Change.TOTAL);
    return engine
        .analyzer()
        .withStages(
            Letterbox.trim(picture),
            new StageClock(),
            (stages, backend) -> {
              Stages viewed = stages.viewed(Symptoms.SIDE);
              return new Look(
                  Analyzer.measure(source.name(), task, stages, backend),
                  Symptoms.of(viewed),
                  change,
                  viewed.picture());
            });
  }

  @Override
  public void accept(Moment moment, Look look, boolean damaged) {
    backends.add(look.result.backend());
    tooSmall |= look.result.status() == Status.TOO_SMALL;
    // No model has seen a black picture, so its score of one would mean nothing.
    Optional<Double> value = look.result.value().filter(any -> !diagnosis.isBlack(look.symptoms));
    OptionalDouble score = value.map(OptionalDouble::of).orElseGet(OptionalDouble::empty);
    score.ifPresent(scores::add);
    score.ifPresent(found -> observer.scored(moment.time(), found, look.viewed));
    boolean cut = diagnosis.cutsTo(look.symptoms);
    Optional<Fault> fault = diagnosis.causeOf(look.symptoms, value.map(range::goodness));
    freezes.add(new Finding(moment, score, fault, cut, damaged), look.change);
  }

  private VideoResult summary(VideoPass.Outcome outcome) {
    freezes.finish(outcome.end());
    List<Segment> segments = new ArrayList<>(segmenter.finish(outcome.end()));
    segments.addAll(outcome.damage());
    segments.sort(Comparator.comparingDouble(Segment::start));
    Status status =
        scores.mean().isPresent()
            ? Status.OK
            : outcome.failure(tooSmall ? Status.TOO_SMALL : Status.FLAT);
    String error = outcome.error(source.name());
    if (status != Status.OK && outcome.frames() > 0) {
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
        List.copyOf(segments),
        backends.isEmpty() ? engine.backend() : String.join("+", backends),
        task.model());
  }
}
