package org.fovea.video.screening;

import org.fovea.video.symptoms.BlockGrid;
import org.jspecify.annotations.Nullable;

/**
 * Tells a codec's blur that was encoded again, when the quantiser no longer shows it and deblocking
 * has left few edges. It gives itself away by its start: from one frame to the next, the same view
 * loses much of its detail and gains a faint grid.
 */
final class Collapses {
  /** The least loss of detail, as a natural logarithm, beyond twice the shot's usual change. */
  private static final double LOSS = 0.1;

  /** The onset of motion seldom takes this much. */
  private static final double GREAT_LOSS = 0.8;

  /** The grid must grow this many times, and to this share of the threshold for blocks. */
  private static final double GROWTH = 2.1;

  private static final double NEAR = 0.7;

  /** The onset of motion alone leaves this much more grid. */
  private static final double HARMLESS = 1.3;

  /** Keeps the growth of next to no grid from counting. */
  private static final double FLOOR = 0.3;

  private static final double SAME_VIEW = 0.85;

  /** In gray levels; a change of light takes detail away too. */
  private static final double SAME_LIGHT = 4;

  /** A poor key frame has a grid that the next frames lose; after this many it is over. */
  private static final int MENDING = 3;

  /** The weight of each sound frame in the usual values. */
  private static final double FOLLOW = 0.25;

  private final double threshold;
  private @Nullable Finding last;
  private double usualGrid;
  private double usualChange;

  /** The detail before the collapse, and what it took away; 0 while there is none. */
  private double whole;

  private double lost;
  private int mending;

  Collapses(double threshold) {
    this.threshold = threshold;
  }

  /** Takes each frame in turn. */
  boolean shows(Finding frame) {
    Finding before = last;
    last = frame;
    if (before == null || (frame.jump && frame.likeness < SAME_VIEW) || frame.blank.isPresent()) {
      lost = 0;
      usualGrid = grid(frame);
    } else if (lost > 0) {
      lost = hasEnded(before, frame) ? 0 : lost;
    } else if (begins(before, frame)) {
      whole = detail(before);
      lost = whole - detail(frame);
      mending = 0;
    } else {
      usualGrid += FOLLOW * (grid(frame) - usualGrid);
      usualChange +=
          FOLLOW * (Math.min(0.3, Math.abs(detail(frame) - detail(before))) - usualChange);
    }
    return lost > 0;
  }

  private boolean begins(Finding before, Finding frame) {
    double loss = detail(before) - detail(frame);
    double growth = loss > GREAT_LOSS ? HARMLESS : GROWTH;
    return frame.likeness > SAME_VIEW
        && Math.abs(frame.sketch.level() - before.sketch.level()) < SAME_LIGHT
        && loss > LOSS + 2 * usualChange
        && grid(frame) > Math.max(growth * usualGrid, NEAR * threshold);
  }

  private boolean hasEnded(Finding before, Finding frame) {
    boolean halfBack = detail(frame) > whole - lost / 2;
    mending = grid(frame) < (halfBack ? HARMLESS : 1) * usualGrid ? mending + 1 : 0;
    return mending >= MENDING
        || (detail(frame) - detail(before) > Math.max(LOSS, lost / 2)
            && (halfBack || grid(frame) < grid(before)));
  }

  private static double detail(Finding frame) {
    return Math.log1p(frame.symptoms.detail().coarse());
  }

  private static double grid(Finding frame) {
    BlockGrid grid = frame.symptoms.grid();
    return grid.hard() + grid.soft() + FLOOR;
  }
}
