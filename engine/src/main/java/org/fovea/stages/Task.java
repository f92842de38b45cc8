package org.fovea.stages;

import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.fovea.Explanation;
import org.fovea.Metric;
import org.fovea.Result;
import org.fovea.View;
import org.fovea.kernels.Offload;

/**
 * One thing to measure on every picture.
 *
 * @param model what rows give as their model
 * @param view the screen that a picture is scaled to fit first
 * @param explainer what explains the picture, if that is wanted
 * @param hashed whether a perceptual hash is wanted
 */
public record Task<T>(
    Metric metric,
    String model,
    Needs needs,
    Function<Stages, T> measure,
    Optional<View> view,
    Optional<Function<Stages, Explanation>> explainer,
    boolean hashed) {

  /**
   * What a measure asks of the pipeline.
   *
   * @param minimumSide pictures with a shorter side are too small
   * @param networkBytes what its networks hold outside the heap as they run
   * @param halvesFirst whether it starts with the halving of {@link org.fovea.pixels.Viewing},
   *     which a decoder may then do for it
   * @param offloads what a GPU may take over for it
   */
  public record Needs(
      int minimumSide, long networkBytes, boolean halvesFirst, Set<Offload> offloads) {
    public static Needs sidesOf(int least) {
      return new Needs(least, 0, false, Set.of());
    }

    public Needs holding(long bytes) {
      return new Needs(minimumSide, bytes, halvesFirst, offloads);
    }

    public Needs halving() {
      return new Needs(minimumSide, networkBytes, true, offloads);
    }

    public Needs offloading(Offload... steps) {
      return new Needs(minimumSide, networkBytes, halvesFirst, Set.of(steps));
    }
  }

  /** A task on each picture at its own size. */
  public Task(Metric metric, String model, Needs needs, Function<Stages, T> measure) {
    this(metric, model, needs, measure, Optional.empty(), Optional.empty(), false);
  }

  /** Whether a picture that the decoder has halved will do. */
  public boolean takesHalved() {
    return needs.halvesFirst && view.isEmpty();
  }

  /** The same task, on this screen if there is one. */
  public Task<T> on(Optional<View> screen) {
    return new Task<>(metric, model, needs, measure, screen, explainer, hashed);
  }

  /** The same task, whose results also have an explanation. */
  public Task<T> explainedBy(Function<Stages, Explanation> finder) {
    return new Task<>(metric, model, needs, measure, view, Optional.of(finder), hashed);
  }

  /** The same task, whose results also have a hash if that is wanted. */
  public Task<T> hashing(boolean wanted) {
    return new Task<>(metric, model, needs, measure, view, explainer, wanted);
  }

  /** The same task, with its value changed. */
  public <U> Task<U> map(Function<T, U> change) {
    return new Task<>(metric, model, needs, measure.andThen(change), view, explainer, hashed);
  }

  /** Begins its result for the input of this name. */
  public Result.Builder result(String name, String backend) {
    return Result.builder(name, metric, model)
        .backend(backend)
        .view(view)
        .explanation(explainer.map(any -> Explanation.NONE))
        .hash(hashed ? Optional.of("") : Optional.empty());
  }

  /** Why a picture may be too small. */
  public String sizeRule() {
    return metric
        + " needs sides of at least "
        + needs.minimumSide
        + view.map(screen -> " once fitted to " + screen).orElse("");
  }
}
