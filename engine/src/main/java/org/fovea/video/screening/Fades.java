package org.fovea.video.screening;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.fovea.Fault;
import org.fovea.frames.Moment;

/**
 * Tells the blank frames that an editor meant from those of a dropout. They are meant if the
 * picture fades into them or out of them, or if a title stands next to them. The frames of the fade
 * join the blank ones.
 */
final class Fades extends Detector {
  /** In seconds: the longest fade that is followed, and the span over which its pace is taken. */
  private static final double LONGEST = 4;

  private static final double SPAN = 0.15;

  /** A fade has ended when it slows to this share of its pace so far. */
  private static final double SLOWED = 0.3;

  /** No step of a fade is more than this share of the whole. */
  private static final double STEEPEST = 0.6;

  /** Frames that have come this far are as good as whole. */
  private static final double WHOLE = 0.95;

  /** Frames that may be fading out; or the last blank frame, and those that may be fading in. */
  private final List<Frame> held = new ArrayList<>();

  /** Whether a fade or a title led into the blank frame that is held. */
  private boolean meant;

  private boolean isRising() {
    return !held.isEmpty() && held.get(0).isBlank();
  }

  @Override
  void see(Frame frame) {
    if (frame.isBlank()) {
      if (isRising()) {
        settleRise();
      }
      List<Frame> outward = new ArrayList<>(held);
      Collections.reverse(outward);
      int fading = fading(frame, outward);
      meant = fading > 0 || (!outward.isEmpty() && outward.get(0).isTitle());
      release(held.size() - fading);
      release(fading, frame, true);
      held.add(frame);
      return;
    }
    held.add(frame);
    if (!isRising()) {
      releaseSteady();
    } else if (frame.time() - held.get(0).time() > LONGEST
        || slowsAt(held.get(0), held.subList(1, held.size())) < held.size() - 1) {
      settleRise();
    }
  }

  private void settleRise() {
    Frame blank = held.get(0);
    int fading = fading(blank, held.subList(1, held.size()));
    release(1 + fading, blank, meant || fading > 0 || (held.size() > 1 && held.get(1).isTitle()));
  }

  /** A fade to any colour takes the contrast away, so frames are held only while that falls. */
  private void releaseSteady() {
    Frame now = held.get(held.size() - 1);
    int back = held.size() - 1;
    while (back > 0 && now.time() - held.get(back).time() < SPAN) {
      back--;
    }
    if (now.sketch().contrast() >= 0.99 * held.get(back).sketch().contrast()
        && Math.abs(now.sketch().level() - held.get(back).sketch().level()) < 1) {
      release(back);
    }
    while (now.time() - held.get(0).time() > LONGEST) {
      release(1);
    }
  }

  /**
   * Judges the frames on one side of a blank one, nearest first.
   *
   * @return how many of them are a fade
   */
  private static int fading(Frame blank, List<Frame> outward) {
    if (outward.isEmpty()) {
      return 0;
    }
    List<Frame> ramp = outward.subList(0, slowsAt(blank, outward));
    double[] ways = ramp.stream().mapToDouble(frame -> way(blank, frame)).toArray();
    double whole = Arrays.stream(ways).max().orElse(0);
    int length = 0;
    double steepest = 0;
    for (; length < ways.length; length++) {
      steepest = Math.max(steepest, ways[length] - (length == 0 ? 0 : ways[length - 1]));
      if (ways[length] >= WHOLE * whole) {
        break;
      }
    }
    return steepest <= STEEPEST * whole ? length : 0;
  }

  /** How many of the frames come before the picture stops moving away from the blank one. */
  private static int slowsAt(Frame blank, List<Frame> outward) {
    int back = 0;
    for (int i = 1; i < outward.size(); i++) {
      Frame frame = outward.get(i);
      while (back + 1 < i && apart(outward.get(back + 1), frame) >= SPAN) {
        back++;
      }
      Frame then = outward.get(back);
      double gain = way(blank, frame) - way(blank, then);
      boolean slow = gain < SLOWED * way(blank, frame) * apart(then, frame) / apart(blank, frame);
      if (apart(then, frame) >= SPAN && slow) {
        return i;
      }
    }
    return outward.size();
  }

  private static double way(Frame blank, Frame frame) {
    return blank.sketch().distance(frame.sketch());
  }

  private static double apart(Frame a, Frame b) {
    return Math.abs(a.time() - b.time());
  }

  private void release(int count) {
    give(count, Sign.FADE_THROUGH_BLACK, false);
    held.subList(0, count).clear();
  }

  private void release(int count, Frame blank, boolean fade) {
    boolean black = blank.blank().equals(Optional.of(Fault.BLACK));
    give(count, black ? Sign.FADE_THROUGH_BLACK : Sign.FADE_THROUGH_COLOUR, fade);
    held.subList(0, count).clear();
  }

  @Override
  void finish(Moment end) {
    if (isRising()) {
      settleRise();
    }
    release(held.size());
  }
}
