package org.fovea.video.screening;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.fovea.Cause;
import org.fovea.Fault;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.frames.Moment;

/**
 * Shows each frame to every detector, and turns their evidence into a verdict by {@link Sign}'s
 * order.
 */
final class Resolver {
  private final List<Detector> detectors;
  private final Consumer<Verdict> verdicts;
  private final Deque<Frame> waiting = new ArrayDeque<>();
  private Optional<Fault> last = Optional.empty();

  Resolver(List<Detector> detectors, Consumer<Verdict> verdicts) {
    this.detectors = detectors;
    this.verdicts = verdicts;
  }

  /** All the detectors. Their order does not matter. */
  static List<Detector> detectors(ScreenOptions options) {
    return List.of(
        Detector.of(
            frame -> frame.blank().map(kind -> kind == Fault.BLACK ? Sign.BLACK : Sign.FLAT)),
        Detector.of(Sign.BARS, frame -> frame.symptoms().bars()),
        Detector.of(Sign.TITLE, Frame::isTitle),
        Detector.of(Sign.LOST_DATA, frame -> frame.coding().damaged()),
        Detector.ofStrength(
            Sign.DARK,
            frame -> options.threshold(Threshold.DARK) / frame.symptoms().light().brightest()),
        Detector.of(Sign.SMEAR, new Smears()::shows),
        Detector.of(Sign.OVEREXPOSED, new Exposure(options)::shows),
        new Combs(options),
        Detector.of(Sign.BLURRED, new Blur(options)::shows),
        Detector.ofStrength(Sign.NOISY, frame -> noise(frame) / options.threshold(Threshold.NOISY)),
        Detector.ofStrength(
            Sign.LOW_QUALITY, frame -> options.threshold(Threshold.LOW_QUALITY) / merit(frame)),
        Detector.of(Sign.RUINED, Starvation::isRuined),
        new Starvation(options),
        new Flashes(options),
        new Fades(),
        new Freezes(options),
        new Stutters(options),
        new Glitches(options),
        new Cuts(),
        new Dissolves());
  }

  /** Sand and fur are as grainy as noise, but the network knows them. */
  private static double noise(Frame frame) {
    return frame.symptoms().odds(Cause.NOISY) > 0 ? frame.symptoms().detail().noise() : 0;
  }

  /** People rate an empty picture low, but it is no fault of the video. */
  private static double merit(Frame frame) {
    return frame.symptoms().detail().plain() || frame.look().score().isEmpty()
        ? Double.POSITIVE_INFINITY
        : frame.goodness();
  }

  void add(Frame frame) {
    waiting.add(frame);
    detectors.forEach(detector -> detector.see(frame));
    resolve();
  }

  void finish(Moment end) {
    detectors.forEach(detector -> detector.finish(end));
    resolve();
  }

  private void resolve() {
    while (detectors.stream().noneMatch(detector -> detector.evidence().isEmpty())) {
      Set<Sign> signs = EnumSet.noneOf(Sign.class);
      detectors.forEach(detector -> detector.evidence().remove().ifPresent(signs::add));
      Optional<Sign> first = signs.stream().findFirst();
      if (first.equals(Optional.of(Sign.LOST_DATA))) {
        last =
            last.filter(
                kind ->
                    signs.stream()
                        .anyMatch(
                            sign -> sign != Sign.SMEAR && sign.fault().equals(Optional.of(kind))));
      } else {
        last = first.flatMap(Sign::fault);
      }
      verdicts.accept(
          new Verdict(
              waiting.remove(), signs, last, first.filter(Sign::isFade).isPresent(), Set.of()));
    }
  }
}
