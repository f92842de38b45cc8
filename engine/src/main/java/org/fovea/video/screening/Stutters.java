package org.fovea.video.screening;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fovea.Content;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.frames.Moment;
import org.fovea.video.symptoms.Change;
import org.jspecify.annotations.Nullable;

/**
 * Tells stutter: a picture that moved fluently goes on only in jerks, with repeats between.
 * Animation and slow captures repeat their pictures all along, and so pass.
 */
final class Stutters extends Detector {
  /** A jerk changes the picture by this many levels, by {@link Change#mean}. */
  private static final double JERK = 0.5;

  /** A repeat changes it by less than this, and by this many times less than the jerk did. */
  private static final double REPEAT = 0.3;

  private static final double CONTRAST = 3.5;

  /** After a large jerk an encoder goes on refining, by this many times less. */
  private static final double LARGE_CONTRAST = 6;

  /** Animation shows a drawing for up to three frames. */
  private static final int LEAST_REPEATS = 3;

  private static final int LEAST_HOLDS = 4;

  /** An encoder's key frames make jerks in a quiet scene too, but never so large a one. */
  private static final double MOTION = 2.5;

  /**
   * The picture was alive if it changed in this many of so many frames, within so many seconds
   * before.
   */
  private static final int FLUENT = 8;

  /** A camera's footage at half the video's rate is alive too. Drawings may slow down at will. */
  private static final int FLUENT_IF_FILMED = 6;

  private static final int LATELY = 13;

  private static final double RECENT = 2;

  private final double longestHold;

  /** Whole holds that are not yet enough, and the hold in progress: a jerk and its repeats. */
  private final List<Frame> doubtful = new ArrayList<>();

  private final List<Frame> hold = new ArrayList<>();
  private @Nullable Frame last;
  private int holds;
  private double jerk;
  private double largest;

  /** A bit for each of the last frames, which is set if it changed. */
  private int changing;

  private double alive = Double.NEGATIVE_INFINITY;

  Stutters(ScreenOptions options) {
    longestHold = options.threshold(Threshold.FROZEN_SECONDS);
  }

  @Override
  void see(Frame frame) {
    boolean follows =
        last != null && frame.index() == last.index() + 1 && !frame.isBlank() && !frame.isScreen();
    double change = follows ? frame.link().change().mean() : Double.NaN;
    last = frame;
    changing = changing << 1 | (change > REPEAT ? 1 : 0);
    boolean filmed = frame.symptoms().network().content().equals(Optional.of(Content.PHOTO));
    int changes = Integer.bitCount(changing & ((1 << LATELY) - 1));
    alive = changes >= (filmed ? FLUENT_IF_FILMED : FLUENT) ? frame.time() : alive;
    if (!hold.isEmpty()
        && change < Math.min(Math.max(REPEAT, jerk / LARGE_CONTRAST), jerk / CONTRAST)
        && frame.time() - hold.get(0).time() < longestHold) {
      hold.add(frame);
      return;
    }
    if (change > JERK && hold.size() > LEAST_REPEATS) {
      endHold();
    } else {
      release();
    }
    if (change > JERK && (holds > 0 || frame.time() - alive < RECENT)) {
      jerk = change;
      largest = Math.max(largest, change);
      hold.add(frame);
    } else {
      give(1, Sign.STUTTER, false);
    }
  }

  private void endHold() {
    doubtful.addAll(hold);
    hold.clear();
    if (++holds >= LEAST_HOLDS && largest > MOTION) {
      give(doubtful.size(), Sign.STUTTER, true);
      doubtful.clear();
    } else if (holds > 2 * LEAST_HOLDS) {
      release();
    }
  }

  private void release() {
    give(doubtful.size() + hold.size(), Sign.STUTTER, false);
    doubtful.clear();
    hold.clear();
    holds = 0;
    largest = 0;
  }

  @Override
  void finish(Moment end) {
    release();
  }
}
