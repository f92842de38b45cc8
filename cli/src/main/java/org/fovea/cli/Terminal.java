package org.fovea.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Locale;
import java.util.stream.Collectors;
import org.fovea.cli.output.Table;
import org.fovea.training.Listener;

/**
 * The standard streams, and a progress bar that shares standard error with messages.
 *
 * <p>The bar is drawn only on a terminal. Java cannot tell whether standard error is one, so the
 * launcher says.
 */
final class Terminal implements Listener {
  private static final int BAR = 24;
  private static final long REDRAW_NANOS = 100_000_000;

  InputStream in;
  final OutputStream out;
  private final PrintStream err;
  private final boolean interactive;
  private String phase = "";
  private long total;
  private long done;
  private long started;
  private long drawn;
  private boolean showing;
  private int skipped;
  private boolean showsOutput;

  Terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
    this.in = in;
    this.out = out;
    this.err = new PrintStream(err, true, UTF_8);
    this.interactive = interactive;
  }

  void setShowsOutput(boolean shows) {
    showsOutput = shows;
  }

  /** Whether standard output is a terminal too. */
  boolean showsOutput() {
    return showsOutput;
  }

  boolean isInteractive() {
    return interactive;
  }

  /** Prints a line on standard error. */
  synchronized void say(String message) {
    clear();
    err.println(
        "fovea: " + message.lines().map(Table::printable).collect(Collectors.joining("\n")));
  }

  /** A total of 0 is unknown. */
  @Override
  public synchronized void begin(String name, int steps) {
    phase = name;
    total = steps;
    done = 0;
    started = System.nanoTime();
    draw();
  }

  synchronized void setTotal(long steps) {
    total = steps;
  }

  @Override
  public synchronized void step() {
    done++;
    if (!showing || System.nanoTime() - drawn > REDRAW_NANOS) {
      draw();
    }
  }

  @Override
  public synchronized void skipped(String error) {
    skipped++;
    say("left out " + error);
  }

  @Override
  public void warn(String message) {
    say(message);
  }

  /** The exit code of a job whose only fault can be images that it left out. */
  synchronized int exitCode() {
    return skipped == 0 ? ExitCode.OK : ExitCode.SOME_NOT_SCORED;
  }

  /** Takes the bar off the screen until the next step. */
  synchronized void clear() {
    if (showing) {
      err.print("\r\u001B[K");
      showing = false;
    }
  }

  private void draw() {
    if (!interactive) {
      return;
    }
    drawn = System.nanoTime();
    double rate = done / Math.max(1e-3, (drawn - started) / 1e9);
    String line = String.format(Locale.ROOT, "%d  %.1f/s", done, rate);
    if (total >= done && total > 0) {
      int filled = (int) (BAR * done / total);
      long left = rate > 0 ? Math.round((total - done) / rate) : 0;
      line =
          String.format(
              Locale.ROOT,
              "[%s%s] %d/%d  %.1f/s  %d:%02d left",
              "#".repeat(filled),
              ".".repeat(BAR - filled),
              done,
              total,
              rate,
              left / 60,
              left % 60);
    }
    // Wrapping is off while it is drawn: a wrapped line could not be erased.
    err.print("\r\u001B[K\u001B[?7l" + line + "  " + Table.printable(phase) + "\u001B[?7h");
    showing = true;
  }
}
