package org.fovea.video.screening;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fovea.video.symptoms.BlockMatch;
import org.fovea.video.symptoms.Light;
import org.fovea.video.symptoms.Sketch;
import org.fovea.video.symptoms.Symptoms;

/**
 * Tells the middle of a dissolve or a wipe: two unlike pictures, between which each patch moves
 * straight from one level to the other.
 */
final class Dissolves extends Windowed<Dissolves.Kept> {
  /** Half the lengths that are tried, in frames. */
  private static final int[] REACHES = {3, 5, 8, 12, 18, 27};

  private static final int LONGEST_REACH = 27;

  /** The frames beyond either end that show whether each shot stays as it is. */
  private static final int BEYOND = 4;

  /** A middle must be the likeliest among this many frames on either side. */
  private static final int APART = 12;

  /** In seconds. Where frames are taken further apart, a dissolve is a cut. */
  private static final double LONGEST_STEP = 0.15;

  /** A frame, and the odds that it is such a middle, once they are known. */
  static final class Kept {
    final Sketch sketch;
    final Symptoms symptoms;
    final Continuity link;
    final boolean usable;
    double odds = Double.NaN;
    int reach;

    Kept(Frame frame, boolean usable) {
      sketch = frame.sketch();
      symptoms = frame.symptoms();
      link = frame.link();
      this.usable = usable;
    }
  }

  private double lastTime;

  /** The frames for which the last one that was found still goes on. */
  private int underWay;

  Dissolves() {
    super(APART + LONGEST_REACH + BEYOND, APART + LONGEST_REACH + BEYOND);
  }

  /** What passes through next to nothing is a fade. */
  @Override
  Kept keep(Frame frame) {
    Light light = frame.symptoms().light();
    boolean usable =
        frame.time() - lastTime < LONGEST_STEP && light.brightest() > 28 && light.spread() > 7;
    lastTime = frame.time();
    return new Kept(frame, usable);
  }

  @Override
  Optional<Sign> judge(List<Kept> frames, int at) {
    double own = odds(frames, at);
    boolean found =
        underWay <= 0
            && own > 0
            && IntStream.range(at + 1, Math.min(frames.size(), at + APART + 1))
                .allMatch(other -> odds(frames, other) <= own);
    underWay = found ? Math.max(APART, frames.get(at).reach) : Math.max(0, underWay - 1);
    return Optional.of(Sign.DISSOLVE).filter(any -> found);
  }

  private static double odds(List<Kept> frames, int at) {
    Kept middle = frames.get(at);
    if (Double.isNaN(middle.odds)) {
      middle.odds = Double.NEGATIVE_INFINITY;
      for (int reach : REACHES) {
        double odds =
            at < reach || at + reach >= frames.size()
                ? Double.NEGATIVE_INFINITY
                : odds(frames, at, reach);
        middle.reach = odds > middle.odds ? reach : middle.reach;
        middle.odds = Math.max(middle.odds, odds);
      }
    }
    return middle.odds;
  }

  /**
   * The weights are a logistic regression's, on 58 dissolves and wipes in joined films, against 32
   * real clips.
   */
  private static double odds(List<Kept> frames, int at, int reach) {
    Kept first = frames.get(at - reach);
    Kept last = frames.get(at + reach);
    Sketch middle = frames.get(at).sketch;
    Symptoms between = frames.get(at).symptoms;
    double way = first.sketch.distance(last.sketch);
    List<Kept> wider =
        frames.subList(
            Math.max(0, at - reach - BEYOND), Math.min(frames.size(), at + reach + BEYOND + 1));
    double steepest =
        frames.subList(at - reach + 1, at + reach + 1).stream()
            .mapToDouble(own -> own.link.step())
            .max()
            .orElseThrow();
    if (way < 14
        || steepest > 0.75 * way
        || !wider.stream().allMatch(own -> own.usable)
        || Math.min(first.sketch.distance(middle), middle.distance(last.sketch)) < 0.35 * way
        || Math.min(first.symptoms.novelty(between), between.novelty(last.symptoms))
            < 0.2 * first.symptoms.novelty(last.symptoms)
        || first.sketch.likeness(last.sketch) > 0.7) {
      return Double.NEGATIVE_INFINITY;
    }
    double steady =
        Math.min(
            first.sketch.commonColours(wider.get(0).sketch),
            last.sketch.commonColours(wider.get(wider.size() - 1).sketch));
    double odds =
        -10.0
            + 2.6 * Math.log(first.symptoms.novelty(last.symptoms) + 0.01)
            - 22 * middle.overshoot(first.sketch, last.sketch, 4)
            + 3.3 * steepest / way
            + 4.0 * steady
            + 1.9 * Math.log(way);
    // Matching blocks is costly, and can add only so much.
    if (odds < -7.3) {
      return odds;
    }
    List<Continuity> links = frames.stream().map(own -> own.link).toList();
    return IntStream.rangeClosed(at - reach + 1, at + reach).anyMatch(i -> Cuts.isCut(links, i))
        ? Double.NEGATIVE_INFINITY
        : odds
            + 7.3
                * Math.max(
                    BlockMatch.mismatch(first.sketch, middle),
                    BlockMatch.mismatch(middle, last.sketch));
  }
}
