package org.fovea.video.screening;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fovea.Fault;
import org.fovea.Picture;
import org.fovea.ScreenListener;
import org.fovea.Shot;
import org.fovea.Transition;
import org.fovea.frames.Moment;
import org.fovea.frames.Stretch;
import org.fovea.text.Timecodes;
import org.fovea.video.symptoms.Sketch;
import org.jspecify.annotations.Nullable;

/**
 * Divides a video into shots. A fault begins and ends with a jump as well, so where one does, the
 * pictures on either side must be quite unlike. Frames that show nothing belong to the shot before.
 */
final class Shots {
  private static final double UNLIKE = 0.6;
  private static final double SAME_COLOURS = 0.6;

  /** From worse to better: a frame with a fault comes before any without. */
  private static final Comparator<Verdict> MERIT =
      Comparator.<Verdict, Boolean>comparing(
              verdict ->
                  verdict.cause().isEmpty()
                      && !verdict.isGlitch()
                      && !verdict.frame().coding().damaged())
          .thenComparingDouble(verdict -> verdict.frame().goodness());

  /** A shot that has not ended yet. */
  private static final class Take {
    final Moment start;
    final Transition transition;
    final DoubleSummaryStatistics scores = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics motion = new DoubleSummaryStatistics();
    Optional<Verdict> best = Optional.empty();
    Optional<Picture> picture = Optional.empty();

    Take(Moment start, Transition transition) {
      this.start = start;
      this.transition = transition;
    }
  }

  private final Timecodes timecodes;
  private final ScreenListener listener;
  private final DoubleSummaryStatistics motion = new DoubleSummaryStatistics();
  private @Nullable Take take;

  /** The last frame that showed its shot, and whether others have come since. */
  private @Nullable Verdict shown;

  private boolean interrupted;
  private boolean faded;

  /** Where the picture began to come back after the last blank frame. */
  private @Nullable Moment resumed;

  Shots(Timecodes timecodes, ScreenListener listener) {
    this.timecodes = timecodes;
    this.listener = listener;
  }

  /** Over the whole video. */
  OptionalDouble motion() {
    return mean(motion);
  }

  void add(Verdict verdict, Optional<Contenders.Contender> contender) {
    Frame frame = verdict.frame();
    Take now = take == null ? new Take(frame.moment(), Transition.CUT) : take;
    boolean hidden = frame.isBlank() || verdict.has(Fault.FLASHING) || verdict.isGlitch();
    resumed = hidden ? null : resumed == null ? frame.moment() : resumed;
    if (hidden || verdict.fade()) {
      interrupted = true;
      faded |= verdict.fade();
    } else {
      Optional<Transition> transition =
          shown == null ? Optional.empty() : transition(shown, verdict);
      if (transition.isPresent()) {
        Moment start = interrupted && resumed != null ? resumed : frame.moment();
        end(now, start);
        now = new Take(start, transition.get());
      } else if (shown != null && !interrupted && !verdict.signs().contains(Sign.CUT)) {
        now.motion.accept(frame.link().step());
        motion.accept(frame.link().step());
      }
      shown = verdict;
      interrupted = false;
      faded = false;
    }
    if (verdict.score().isPresent()) {
      now.scores.accept(verdict.score().get().value());
      if (contender.isPresent() && now.best.filter(b -> MERIT.compare(verdict, b) <= 0).isEmpty()) {
        now.best = Optional.of(verdict);
        now.picture = contender.get().picture();
      }
    }
    take = now;
  }

  private Optional<Transition> transition(Verdict before, Verdict now) {
    // What a decoder shows in the place of lost data says nothing of the edit.
    if (now.frame().coding().damaged() || before.frame().coding().damaged()) {
      return Optional.empty();
    }
    if (!interrupted
        && now.signs().contains(Sign.DISSOLVE)
        && (now.cause().isEmpty() || now.has(Fault.BLOCKY))) {
      return Optional.of(Transition.DISSOLVE);
    }
    if (!interrupted
        && (!now.signs().contains(Sign.CUT)
            || before.has(Fault.OVEREXPOSED) != now.has(Fault.OVEREXPOSED))) {
      return Optional.empty();
    }
    Sketch then = before.frame().sketch();
    Sketch next = now.frame().sketch();
    boolean disturbed =
        interrupted || now.has(Fault.STUTTER) || !before.flags().equals(now.flags());
    return Optional.of(faded ? Transition.FADE : Transition.CUT)
        .filter(
            any ->
                !disturbed
                    || (then.likeness(next) < UNLIKE
                        && (faded || then.commonColours(next) < SAME_COLOURS)));
  }

  private void end(Take ended, Moment end) {
    listener.shot(
        new Shot(
            ended.start.time(),
            end.time(),
            ended.start.index(),
            new Stretch(ended.start, end).lastIndex(),
            timecodes.at(ended.start.time()),
            timecodes.at(end.time()),
            mean(ended.scores),
            mean(ended.motion),
            ended.best.map(Verdict::result),
            ended.transition),
        ended.picture);
  }

  private static OptionalDouble mean(DoubleSummaryStatistics values) {
    return values.getCount() == 0 ? OptionalDouble.empty() : OptionalDouble.of(values.getAverage());
  }

  void finish(Moment end) {
    if (take != null) {
      end(take, end);
    }
  }
}
