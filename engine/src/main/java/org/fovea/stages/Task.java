package org.fovea.stages;

import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.fovea.Cause;
import org.fovea.Metric;
import org.fovea.View;

/**
 * One thing to measure on every picture.
 *
 * @param model what rows give as their model
 * @param minimumSide pictures with a shorter side are too small
 * @param halvesFirst whether it starts with the halving of {@link org.fovea.pixels.Viewing}
 * @param view the screen that a picture is scaled to fit first
 * @param causes what finds the picture's causes, if they are wanted
 */
public record Task<T>(
    Metric metric,
    String model,
    int minimumSide,
    Function<Stages, T> measure,
    boolean halvesFirst,
    Optional<View> view,
    Optional<Function<Stages, Set<Cause>>> causes) {
  /** A task on each picture at its own size. */
  public Task(Metric metric, String model, int minimumSide, Function<Stages, T> measure) {
    this(metric, model, minimumSide, measure, false, Optional.empty(), Optional.empty());
  }

  /** Whether a picture that the decoder has halved will do. */
  public boolean takesHalved() {
    return halvesFirst && view.isEmpty();
  }

  /** The same task, on this screen if there is one. */
  public Task<T> on(Optional<View> screen) {
    return new Task<>(metric, model, minimumSide, measure, halvesFirst, screen, causes);
  }

  /** The same task, whose results also have causes. */
  public Task<T> explainedBy(Function<Stages, Set<Cause>> finder) {
    return new Task<>(metric, model, minimumSide, measure, halvesFirst, view, Optional.of(finder));
  }

  /** The same task, with its value changed. */
  public <U> Task<U> map(Function<T, U> change) {
    return new Task<>(
        metric, model, minimumSide, measure.andThen(change), halvesFirst, view, causes);
  }

  /** Why a picture may be too small. */
  public String sizeRule() {
    return metric
        + " needs sides of at least "
        + minimumSide
        + view.map(screen -> " once fitted to " + screen).orElse("");
  }
}
