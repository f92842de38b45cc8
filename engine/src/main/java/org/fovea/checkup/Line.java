package org.fovea.checkup;

import org.fovea.OutputRow;

/**
 * One row of the check. A number that does not apply is NaN.
 *
 * @param subject a kernel, a network, a metric or "version"
 * @param millis the time of one run
 * @param perSecond the patches or pictures that it gets through
 */
record Line(
    String backend,
    String subject,
    Verdict verdict,
    double difference,
    double tolerance,
    double millis,
    double perSecond,
    String detail) {
  /** How it went. */
  enum Verdict {
    OK("ok"),
    /** Something that Fovea can do without is not installed. */
    MISSING("missing"),
    FAILED("FAILED");

    private final String word;

    Verdict(String word) {
      this.word = word;
    }
  }

  /** A row with no numbers. */
  static Line of(String backend, String subject, Verdict verdict, String detail) {
    return new Line(
        backend, subject, verdict, Double.NaN, Double.NaN, Double.NaN, Double.NaN, detail);
  }

  static Line failed(String backend, String subject, RuntimeException cause) {
    return of(backend, subject, Verdict.FAILED, String.valueOf(cause.getMessage()));
  }

  /** A row that is right if the difference is within the tolerance. */
  static Line compared(
      String backend, String subject, double difference, double tolerance, String detail) {
    Verdict verdict = difference <= tolerance ? Verdict.OK : Verdict.FAILED;
    return new Line(
        backend, subject, verdict, difference, tolerance, Double.NaN, Double.NaN, detail);
  }

  Line timed(double runMillis, double rate) {
    return new Line(backend, subject, verdict, difference, tolerance, runMillis, rate, detail);
  }

  OutputRow toRow() {
    return new OutputRow()
        .with("backend", backend)
        .with("kernel", subject)
        .with("result", verdict.word)
        .with("difference", difference, 7)
        .with("tolerance", tolerance, 7)
        .with("ms", millis, 2)
        .with("detail", detail)
        .with("per_second", perSecond, 1);
  }
}
