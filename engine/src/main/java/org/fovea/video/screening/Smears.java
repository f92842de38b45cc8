package org.fovea.video.screening;

import org.fovea.video.symptoms.Sketch;
import org.jspecify.annotations.Nullable;

/**
 * Tells the damage that an earlier decoder left in the picture before it was encoded again: columns
 * drawn down from the last good row, or the green of empty memory. Curtains and graphics have such
 * columns too, so they must appear at once, in a picture that otherwise stays.
 */
final class Smears {
  /** What zeros in Y, U and V look like. */
  private static final int EMPTY = 0x008700;

  /** The share of the frame that must turn to streaks or green. */
  private static final double ONSET = 0.05;

  /** The weight of each sound frame in the usual share. */
  private static final double FOLLOW = 0.15;

  /**
   * In seconds. A smear is dragged about by the next frames' motion, and then often stands still.
   */
  private static final double DRAGGED = 0.2;

  private static final double STILL = 1.5;

  /** The last frame without a smear. */
  private @Nullable Frame before;

  private double usual;
  private boolean smeared;
  private double since;

  /** Takes each frame in turn. */
  boolean shows(Frame frame) {
    double share = frame.symptoms().lines().streaked() + frame.sketch().share(EMPTY, 14);
    if (smeared) {
      boolean seen = share > 1.5 * usual + ONSET / 2;
      boolean stuck = frame.link().step() < STILL || frame.time() - since < DRAGGED;
      smeared = !frame.isBlank() && (seen || (stuck && !isHealed(frame)));
    } else if (before == null || before.isBlank() || isCut(before, frame)) {
      usual = share;
    } else if (share > 3 * usual + ONSET && !frame.isBlank() && !frame.symptoms().bars()) {
      smeared = true;
      since = frame.time();
    } else {
      usual += FOLLOW * (share - usual);
    }
    before = smeared ? before : frame;
    return smeared;
  }

  private boolean isHealed(Frame frame) {
    return before != null && before.sketch().likeness(frame.sketch()) > Continuity.SAME_VIEW;
  }

  /** Data is lost from some row on, so the top of the picture outlasts a smear's start. */
  private static boolean isCut(Frame before, Frame now) {
    int patches = Sketch.PATCHES / 6;
    int sum = 0;
    for (int patch = 0; patch < patches; patch++) {
      sum += before.sketch().distance(now.sketch(), patch);
    }
    return now.link().likeness() < Continuity.SAME_VIEW && sum > 0.5 * now.link().step() * patches;
  }
}
