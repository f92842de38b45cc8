package org.fovea.spark;

/** A file cannot be opened, and no further try would change that. The message is the cause. */
final class Unopenable extends Exception {
  private static final long serialVersionUID = 1L;

  Unopenable(String cause) {
    super(cause);
  }
}
