package org.fovea.bench;

/** A server did not measure a sound input. The request is counted, and not timed. */
public final class Unserved extends Exception {
  private static final long serialVersionUID = 1L;

  private final boolean refused;

  private Unserved(String cause, boolean refused) {
    super(cause, null, false, false);
    this.refused = refused;
  }

  /** It said that it is full. */
  static Unserved refused() {
    return new Unserved("the server is full", true);
  }

  /** It gave an error, or no reply. */
  static Unserved failed(String cause) {
    return new Unserved(cause, false);
  }

  boolean wasRefused() {
    return refused;
  }
}
