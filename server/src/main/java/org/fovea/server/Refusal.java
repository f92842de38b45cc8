package org.fovea.server;

import org.eclipse.jetty.http.HttpStatus;

/** A request is not served. The message tells its sender why. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1L;

  /** No standard has a status for a client that has left. This is the one that nginx logs. */
  static final int CLIENT_LEFT = 499;

  private final int status;

  Refusal(int status, String message) {
    // An overloaded server makes thousands of these, and nobody reads their stacks.
    super(message, null, false, false);
    this.status = status;
  }

  static Refusal badRequest(String message) {
    return new Refusal(HttpStatus.BAD_REQUEST_400, message);
  }

  static Refusal unavailable(String why) {
    return new Refusal(HttpStatus.SERVICE_UNAVAILABLE_503, why + "; try again shortly");
  }

  Reply reply() {
    return Reply.error(status, String.valueOf(getMessage()));
  }
}
