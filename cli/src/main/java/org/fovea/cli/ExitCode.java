package org.fovea.cli;

/** What the process returns. */
final class ExitCode {
  static final int OK = 0;
  static final int SOME_NOT_SCORED = 1;
  static final int USAGE = 2;
  static final int BELOW_MINIMUM = 3;

  /** What a shell reports for a program whose reader went away. */
  static final int BROKEN_PIPE = 141;

  private ExitCode() {}
}
