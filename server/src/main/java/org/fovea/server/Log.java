package org.fovea.server;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Where the server's warnings go: the same way as the engine's. */
final class Log {
  static final System.Logger LOGGER = System.getLogger("org.fovea");

  /** Held, because the logging framework forgets a logger that nobody holds. */
  private static final Logger JETTY = Logger.getLogger("org.eclipse.jetty");

  private Log() {}

  /** Jetty would announce every step of starting and stopping. */
  static void quietenJetty() {
    if (JETTY.getLevel() == null) {
      JETTY.setLevel(Level.WARNING);
    }
  }
}
