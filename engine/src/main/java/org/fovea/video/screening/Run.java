package org.fovea.video.screening;

import java.util.Optional;
import org.fovea.Fault;
import org.fovea.frames.Moment;

/** A segment that has not ended yet. */
final class Run {
  /** In seconds. A blank that lasts longer is a fault, however gently it came. */
  private static final double LONGEST_FADE = 10;

  /** The thumbnail is from this many seconds in, when an encoder has settled on the fault. */
  private static final double SETTLED = 0.5;

  private final Fault kind;
  private final Moment start;
  private Optional<Still> still = Optional.empty();
  private boolean fade;
  private double blankSince = Double.NaN;
  private double longestBlank;

  Run(Fault kind, Moment start) {
    this.kind = kind;
    this.start = start;
  }

  void add(Verdict verdict) {
    Frame frame = verdict.frame();
    fade |= verdict.fade() && verdict.has(kind);
    if (frame.isBlank()) {
      blankSince = Double.isNaN(blankSince) ? frame.time() : blankSince;
      longestBlank = Math.max(longestBlank, frame.time() - blankSince);
    } else {
      blankSince = Double.NaN;
    }
    if (still.isEmpty() || (verdict.has(kind) && frame.time() - start.time() < SETTLED)) {
      still = frame.look().still();
    }
  }

  Fault kind() {
    return kind;
  }

  Moment start() {
    return start;
  }

  boolean isFade() {
    return fade && longestBlank < LONGEST_FADE;
  }

  Optional<Still> still() {
    return still;
  }
}
