package org.fovea.pipeline;

import java.util.function.Function;
import org.fovea.Metric;

/**
 * One thing to measure on every picture.
 *
 * @param model what rows give as their model
 * @param minimumSide pictures with a shorter side are too small
 */
public record Task<T>(Metric metric, String model, int minimumSide, Function<Stages, T> measure) {
  /** The same task, with its value changed. */
  public <U> Task<U> map(Function<T, U> change) {
    return new Task<>(metric, model, minimumSide, measure.andThen(change));
  }

  /** Why a picture may be too small. */
  public String sizeRule() {
    return metric + " needs sides of at least " + minimumSide;
  }
}
