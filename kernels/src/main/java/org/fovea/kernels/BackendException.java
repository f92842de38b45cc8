package org.fovea.kernels;

/** A back end cannot start, or has failed in mid-work. The message names the cause. */
public class BackendException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BackendException(String message) {
    super(message);
  }

  public BackendException(String message, Throwable cause) {
    super(message, cause);
  }
}
