package org.fovea.kernels;

import java.util.List;

/** A device that runs the kernels. It is thread-safe; the scopes that it opens are not. */
public interface Backend extends AutoCloseable {
  /** The name that result rows carry. */
  String name();

  /** The hardware, for people to read. */
  String device();

  /**
   * Opens a scope for the work on one picture.
   *
   * @throws BackendException if no device can take the work
   */
  Kernels open();

  /** A view of each device on its own. Only the whole is closed. */
  default List<Backend> units() {
    return List.of(this);
  }

  @Override
  void close();
}
