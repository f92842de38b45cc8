package org.fovea.video.screening;

import java.util.Optional;
import org.fovea.Content;
import org.fovea.Fault;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.frames.Coding;
import org.fovea.frames.Moment;
import org.fovea.video.symptoms.Light;
import org.fovea.video.symptoms.Sketch;
import org.fovea.video.symptoms.Symptoms;
import org.jspecify.annotations.Nullable;

/**
 * All that the detectors are told of a frame.
 *
 * @param blank black or flat, if it shows nothing
 */
record Frame(Moment moment, Coding coding, Look look, Optional<Fault> blank, Continuity link) {
  /** A title card is at least this share black. */
  private static final double CARD = 0.8;

  static Frame after(
      @Nullable Frame before, Moment moment, Coding coding, Look look, ScreenOptions options) {
    Light light = look.symptoms().light();
    double ease = before != null && before.isBlank() ? Detector.HYSTERESIS : 1;
    Optional<Fault> blank =
        light.brightest() * ease < options.threshold(Threshold.BLACK)
            ? Optional.of(Fault.BLACK)
            : Optional.of(Fault.FLAT)
                .filter(any -> light.spread() * ease < options.threshold(Threshold.FLAT));
    Continuity link = before == null ? Continuity.FIRST : before.link.next(before.look, look);
    return new Frame(moment, coding, look, blank, link);
  }

  double time() {
    return moment.time();
  }

  long index() {
    return moment.index();
  }

  Sketch sketch() {
    return look.sketch();
  }

  Symptoms symptoms() {
    return look.symptoms();
  }

  /** The score from 0 to 100; the best if there is none. */
  double goodness() {
    return look.score().map(Look.Score::goodness).orElse(100.0);
  }

  boolean isBlank() {
    return blank.isPresent();
  }

  /** Whether it is lettering or a logo on black. */
  boolean isTitle() {
    return !isBlank() && sketch().level() < 50 && sketch().share(0, 5) >= CARD;
  }

  /** Whether it is a desktop or a page, which stand still, blink and turn white by right. */
  boolean isScreen() {
    return symptoms()
        .network()
        .content()
        .filter(kind -> kind == Content.SCREEN || kind == Content.DOCUMENT)
        .isPresent();
  }
}
