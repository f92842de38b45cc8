package org.fovea.video.screening;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.frames.Moment;
import org.fovea.frames.Sampling;
import org.fovea.video.symptoms.Sketch;
import org.jspecify.annotations.Nullable;

/**
 * Tells flashing: the frame's mean level swings up and down three times or more within a second.
 * That is the rate at which ITU-R BT.1702 draws its line, but this is no test of compliance.
 */
final class Flashes extends Detector {
  private static final int SWINGS = 6;
  private static final double WITHIN = 1;

  /** In seconds; a longer rest between two swings ends a run of them. */
  private static final double REST = 0.34;

  /** The share of the patches' changes that must not cancel. */
  private static final double ONE_WAY = 0.7;

  private final double threshold;

  /** The frames since the first swing that may yet prove to be flashing. */
  private final Deque<Frame> held = new ArrayDeque<>();

  private final Deque<Double> swings = new ArrayDeque<>();

  /** The darkest and the brightest frame since the last swing. */
  private @Nullable Sketch low;

  private @Nullable Sketch high;
  private int direction;
  private boolean flashing;

  Flashes(ScreenOptions options) {
    threshold = options.threshold(Threshold.FLASHING);
  }

  @Override
  void see(Frame frame) {
    double now = frame.time();
    if (!swings.isEmpty() && now - swings.getLast() > REST) {
      swings.clear();
      flashing = false;
      direction = 0;
    }
    while (!swings.isEmpty() && now - swings.getFirst() > WITHIN + Sampling.SLACK) {
      swings.remove();
    }
    while (!held.isEmpty() && (swings.isEmpty() || held.element().time() < swings.getFirst())) {
      held.remove();
      give(1, Sign.FLASHING, false);
    }
    if (swings(frame.sketch())) {
      swings.add(now);
      flashing |= swings.size() >= SWINGS;
      if (flashing) {
        release(true);
      }
    }
    if (swings.isEmpty()) {
      give(1, Sign.FLASHING, false);
    } else {
      held.add(frame);
    }
  }

  private boolean swings(Sketch now) {
    Sketch darkest = low == null || now.level() < low.level() ? now : low;
    Sketch brightest = high == null || now.level() > high.level() ? now : high;
    int turn =
        direction <= 0 && now.level() - darkest.level() > threshold
            ? 1
            : direction >= 0 && brightest.level() - now.level() > threshold ? -1 : 0;
    direction = turn == 0 ? direction : turn;
    low = turn == 0 ? darkest : now;
    high = turn == 0 ? brightest : now;
    return turn != 0 && isOfLight(turn > 0 ? darkest : brightest, now);
  }

  /** A shaken camera moves the level too, but makes some patches darker and others brighter. */
  private static boolean isOfLight(Sketch then, Sketch now) {
    double moved =
        IntStream.range(0, Sketch.PATCHES)
            .mapToDouble(patch -> Math.abs(now.gray(patch) - then.gray(patch)))
            .sum();
    return Math.abs(now.level() - then.level()) > ONE_WAY * moved / Sketch.PATCHES;
  }

  private void release(boolean shown) {
    give(held.size(), Sign.FLASHING, shown);
    held.clear();
  }

  @Override
  void finish(Moment end) {
    release(false);
  }
}
