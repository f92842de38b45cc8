package org.fovea.video.screening;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.fovea.Cause;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.video.symptoms.Symptoms;

/**
 * Tells a codec's damage, in any codec. It has two witnesses: how spoiled a frame looks, and how
 * like a starved codec's it is. Sound video shows a little of both for a moment after a key frame,
 * so what is faint must last, or begin suddenly.
 */
final class Starvation extends Windowed<Starvation.Kept> {
  /**
   * Log-odds from which frames are spoiled, and down to which that goes on. A poor key frame in
   * sound video reached 4.6.
   */
  private static final double PLAIN = 5;

  private static final double GOING_ON = 0;

  /** They must hold for this many seconds, since an encoder soon refines a key frame. */
  private static final double HOLDING = 0.2;

  /** Lower odds will do if the likeness leaves no doubt. */
  private static final double PLAIN_IF_CERTAIN = 3;

  private static final double CERTAIN = 0.95;

  /**
   * Over a window of so many seconds before and after, these mean odds or this likeness will do.
   */
  private static final double BEFORE = 8;

  private static final double AFTER = 4;
  private static final double STEADY = -0.7;
  private static final double ALIKE = 0.82;

  /** A shorter video is no such window. */
  private static final double SHORTEST = 2;

  /** A sudden rise of the odds by this much will do too, if it lasts this many seconds. */
  private static final double RISE = 3.5;

  private static final double LASTING = 1;

  /** It need not reach far if the frame keeps only this share of the last one's detail. */
  private static final double COLLAPSE = 0.7;

  /** In gray levels; a change of light takes detail away too. */
  private static final double SAME_LIGHT = 4;

  /** Under these a frame is sound, whatever those around it are. */
  private static final double SOUND = -2.5;

  private static final double UNLIKE = 0.35;

  /**
   * One frame.
   *
   * @param odds NaN if it shows too little to tell
   * @param excess by how much its quantiser is over the threshold; NaN if it has none
   * @param unfocused whether it is blurred in a way that no codec blurs
   */
  record Kept(
      double time,
      double odds,
      double likeness,
      double excess,
      double detail,
      double level,
      boolean sameView,
      boolean unfocused) {}

  private final double shift;
  private final double quantiser;

  /** The odds down to which the present fault goes on; NaN while there is none. */
  private double floor = Double.NaN;

  private boolean coarse;

  Starvation(ScreenOptions options) {
    super(BEFORE, AFTER);
    shift =
        4
            * Math.log(
                options.threshold(Threshold.BLOCKY)
                    / ScreenOptions.defaults().threshold(Threshold.BLOCKY));
    quantiser = options.threshold(Threshold.QUANTISER);
  }

  /**
   * The weights are a logistic regression's, on 20 clips starved with H.264, HEVC, VP9 and AV1, and
   * as they were. The newer codecs smear where the older leave blocks, so softness counts too.
   */
  private static double odds(Frame frame) {
    Symptoms own = frame.symptoms();
    double width = own.detail().edgeWidth();
    double softness = Double.isNaN(width) ? 0 : Math.max(0, Math.min(0.5, width - 1.25));
    return 5.35
        + 2 * softness
        + 0.39 * own.odds(Cause.BLOCKY)
        + 0.35 * Math.log1p(Math.exp(own.odds(Cause.BLURRED)))
        - 0.2 * frame.goodness();
  }

  static boolean isRuined(Frame frame) {
    return !frame.isBlank() && odds(frame) > PLAIN;
  }

  @Override
  double place(Frame frame) {
    return frame.time();
  }

  @Override
  Kept keep(Frame frame) {
    boolean shows = !frame.isBlank() && !frame.isTitle() && frame.look().score().isPresent();
    double likeness = frame.symptoms().starvation();
    return new Kept(
        frame.time(),
        shows ? odds(frame) - shift : Double.NaN,
        shows ? likeness / (likeness + (1 - likeness) * Math.exp(shift)) : 0.5,
        frame.coding().quantiser() - quantiser,
        frame.symptoms().detail().coarse(),
        frame.sketch().level(),
        frame.link().mismatch() < 0.2,
        likeness < UNLIKE && frame.symptoms().odds(Cause.BLURRED) > 0);
  }

  @Override
  Optional<Sign> judge(List<Kept> frames, int at) {
    Kept now = frames.get(at);
    boolean alike = now.likeness > UNLIKE && !Double.isNaN(now.odds);
    coarse = now.excess >= (coarse ? -3 : 0);
    if (now.unfocused) {
      floor = Double.NaN;
    } else if (!(now.odds > floor)) {
      double plain = now.likeness > CERTAIN ? PLAIN_IF_CERTAIN : PLAIN;
      boolean spoiled =
          alike
              && now.odds > plain
              && mean(between(frames, now.time, now.time + HOLDING), Kept::odds) > plain;
      floor = spoiled ? GOING_ON : risenFloor(frames, at);
    }
    boolean lasting =
        frames.get(frames.size() - 1).time - frames.get(0).time >= SHORTEST
            && ((now.odds > SOUND && mean(frames, Starvation::bounded) > STEADY)
                || (alike && mean(frames, Kept::likeness) > ALIKE));
    return Optional.of(Sign.BLOCKY).filter(any -> coarse || lasting || !Double.isNaN(floor));
  }

  private static double risenFloor(List<Kept> frames, int at) {
    Kept now = frames.get(at);
    Kept last = frames.get(Math.max(0, at - 1));
    if (!(now.sameView
        && Math.abs(now.level - last.level) < SAME_LIGHT
        && now.odds - last.odds > RISE / 2)) {
      return Double.NaN;
    }
    List<Kept> earlier = between(frames, now.time - LASTING / 2, now.time);
    List<Kept> after = between(frames, now.time + LASTING / 2, now.time + LASTING);
    double before = mean(earlier, Kept::odds);
    double later = mean(after, Kept::odds);
    boolean collapsed =
        now.odds - last.odds > RISE
            && Math.max(now.detail, mean(after, Kept::detail)) < COLLAPSE * last.detail;
    boolean spoiled = collapsed || (now.odds > SOUND && later > SOUND + 1);
    return spoiled && before < SOUND && later - before > RISE
        ? (2 * before + later) / 3
        : Double.NaN;
  }

  private static List<Kept> between(List<Kept> frames, double from, double to) {
    return frames.stream()
        .filter(own -> own.time >= from && own.time < to && !Double.isNaN(own.odds))
        .toList();
  }

  private static double mean(List<Kept> frames, ToDoubleFunction<Kept> measure) {
    return frames.stream().mapToDouble(measure).average().orElse(Double.NaN);
  }

  /** A short stretch that is far gone must not speak for the rest. */
  private static double bounded(Kept frame) {
    return Double.isNaN(frame.odds) ? STEADY - 0.5 : Math.max(-5, Math.min(1.5, frame.odds));
  }
}
