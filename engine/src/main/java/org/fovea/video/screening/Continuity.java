package org.fovea.video.screening;

import org.fovea.video.symptoms.BlockMatch;
import org.fovea.video.symptoms.Change;
import org.fovea.video.symptoms.Sketch;
import org.fovea.video.symptoms.Symptoms;

/**
 * How a frame follows from the one before.
 *
 * @param step by {@link Sketch#distance(Sketch)}
 * @param likeness by {@link Sketch#likeness}
 * @param mismatch by {@link BlockMatch}
 * @param recolouring the share of colours that {@link Sketch#commonColours} leaves
 * @param novelty by {@link Symptoms#novelty}
 * @param pace the largest of the last few steps that were no jump
 * @param jump whether this step stands out from those, as a cut or the onset of a fault does
 */
record Continuity(
    double step,
    double likeness,
    double mismatch,
    double recolouring,
    double novelty,
    Change change,
    double pace,
    boolean jump) {
  static final Continuity FIRST = new Continuity(0, 0, 0, 0, 0, Change.TOTAL, 0, false);

  /** Frames whose layouts correlate less show too different things to be compared. */
  static final double SAME_VIEW = 0.8;

  /**
   * What a step still counts for in the next frame; a cartoon may show each drawing three times.
   */
  private static final double MEMORY = 0.85;

  Continuity next(Look earlier, Look later) {
    Sketch before = earlier.sketch();
    Sketch now = later.sketch();
    double distance = before.distance(now);
    double alike = before.likeness(now);
    // The less alike two frames are, the less their step need stand out.
    boolean sudden =
        (alike < 0.9 && distance > 2.5 * pace + 5) || (alike < 0.5 && distance > 1.4 * pace + 6);
    return new Continuity(
        distance,
        alike,
        BlockMatch.mismatch(before, now),
        1 - before.commonColours(now),
        earlier.symptoms().novelty(later.symptoms()),
        Change.between(before, now),
        sudden && !jump ? pace : Math.max(distance, MEMORY * pace),
        sudden);
  }

  boolean isNewView() {
    return likeness < SAME_VIEW;
  }

  /** Whether no motion could have led here. */
  boolean isPlainlyAnotherShot() {
    return mismatch > 0.3 && recolouring > 0.5 && novelty > 0.15;
  }
}
