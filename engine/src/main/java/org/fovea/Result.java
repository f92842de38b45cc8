package org.fovea;

import java.util.Optional;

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
    String model) {
  /** The value, for callers who would rather have a bad input throw {@link FoveaException}. */
  public T orThrow() {
    return value.orElseThrow(() -> new FoveaException(error));
  }
}
