package org.fovea;

import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * One measurement of one picture.
 *
 * @param <T> what was measured: a score, a set of features or a map
 * @param path the file, or the name given to other input
 * @param metric what measured it
 * @param value present only when the status is {@link Status#OK}
 * @param status what became of the input
 * @param error the file and the cause, or empty if all went well
 * @param width of the upright picture; 0 if unknown
 * @param height of the upright picture; 0 if unknown
 * @param backend what did the arithmetic
 * @param model the {@link Model#id}, or for FSI its options
 * @param view the screen that the picture was scaled to fit, if any
 * @param retryable whether reading failed in a way that says nothing of the content and may pass:
 *     an I/O error, a timeout, an interruption, or whatever else a stream threw. The status is then
 *     {@link Status#UNREADABLE}. It is false for a file that is missing, forbidden or damaged.
 * @param causes present when {@link ScoreOptions#withExplain} asked for them. The set is empty if
 *     none was found, or the picture was not scored.
 */
public record Result<T>(
    String path,
    Metric metric,
    Optional<T> value,
    Status status,
    String error,
    int width,
    int height,
    String backend,
    String model,
    Optional<View> view,
    boolean retryable,
    Optional<Set<Cause>> causes) {
  /** A result that another try would not change. */
  public Result(
      String path,
      Metric metric,
      Optional<T> value,
      Status status,
      String error,
      int width,
      int height,
      String backend,
      String model,
      Optional<View> view) {
    this(
        path,
        metric,
        value,
        status,
        error,
        width,
        height,
        backend,
        model,
        view,
        false,
        Optional.empty());
  }

  /** A result with no view. */
  public Result(
      String path,
      Metric metric,
      Optional<T> value,
      Status status,
      String error,
      int width,
      int height,
      String backend,
      String model) {
    this(path, metric, value, status, error, width, height, backend, model, Optional.empty());
  }

  /** The same result, with causes. */
  public Result<T> withCauses(Set<Cause> found) {
    return new Result<>(
        path,
        metric,
        value,
        status,
        error,
        width,
        height,
        backend,
        model,
        view,
        retryable,
        Optional.of(found));
  }

  /** The same result, with its value converted. */
  <U> Result<U> map(Function<T, U> conversion) {
    return new Result<>(
        path,
        metric,
        value.map(conversion),
        status,
        error,
        width,
        height,
        backend,
        model,
        view,
        retryable,
        causes);
  }

  /** The value, for callers who would rather have a bad input throw {@link FoveaException}. */
  public T orThrow() {
    return value.orElseThrow(() -> new FoveaException(error));
  }
}
