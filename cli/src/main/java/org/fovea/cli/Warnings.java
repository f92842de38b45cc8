package org.fovea.cli;

import java.util.Arrays;
import java.util.logging.Handler;
import java.util.logging.LogRecord;

/** Shows the library's warnings as one plain line each. */
final class Warnings extends Handler {
  /** Held, because the logging framework forgets a logger that nobody holds. */
  private static final java.util.logging.Logger FOVEA =
      java.util.logging.Logger.getLogger("org.fovea");

  private final Terminal terminal;

  private Warnings(Terminal terminal) {
    this.terminal = terminal;
  }

  static void sendTo(Terminal terminal) {
    Arrays.stream(FOVEA.getHandlers()).forEach(FOVEA::removeHandler);
    FOVEA.setUseParentHandlers(false);
    FOVEA.addHandler(new Warnings(terminal));
  }

  @Override
  public void publish(LogRecord record) {
    terminal.say(record.getMessage());
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
