package org.fovea.kernels;

import java.util.List;
import java.util.function.Function;

/**
 * A result that has been asked for, and may not have arrived.
 *
 * <p>A GPU hands over everything asked for so far at the first {@link #get}, in one download and
 * one wait. So ask for all that a picture needs before getting any of it, and get it before the
 * scope is closed.
 */
@FunctionalInterface
public interface Pending<T> {
  /** Waits for the result, if need be. */
  T get();

  /** A result that is already here. */
  static <T> Pending<T> of(T value) {
    return () -> value;
  }

  /** Several results as one. */
  static <T> Pending<List<T>> all(List<Pending<T>> parts) {
    return () -> parts.stream().map(Pending::get).toList();
  }

  /** This result, changed at each {@link #get}. */
  default <U> Pending<U> map(Function<T, U> change) {
    return () -> change.apply(get());
  }
}
