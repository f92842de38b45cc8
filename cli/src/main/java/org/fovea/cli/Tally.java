package org.fovea.cli;

/** Counts what became of the inputs, and from that the exit code. */
final class Tally {
  private long inputs;
  private long failed;
  private long low;
  private long faulty;

  void add(boolean scored, boolean belowMinimum) {
    inputs++;
    failed += scored ? 0 : 1;
    low += belowMinimum ? 1 : 0;
  }

  /** Notes that the last input has a fault that it must not have. */
  void addFault() {
    faulty++;
  }

  long inputs() {
    return inputs;
  }

  /** Says what went wrong, if anything did, and returns the exit code. */
  int finish(Terminal terminal, String kind) {
    terminal.clear();
    if (inputs == 0) {
      terminal.say("found no " + kind);
      return ExitCode.SOME_NOT_SCORED;
    }
    if (low > 0) {
      terminal.say(low + " of " + inputs + " " + kind + " fell under --min-score");
    }
    if (faulty > 0) {
      terminal.say(faulty + " of " + inputs + " " + kind + " had a fault named by --fail-on");
    }
    if (failed > 0) {
      terminal.say(
          failed
              + " of "
              + inputs
              + " "
              + kind
              + " could not be scored in full; their rows say why");
      return ExitCode.SOME_NOT_SCORED;
    }
    return low + faulty > 0 ? ExitCode.BELOW_MINIMUM : ExitCode.OK;
  }
}
