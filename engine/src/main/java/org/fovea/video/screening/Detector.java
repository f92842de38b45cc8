package org.fovea.video.screening;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.fovea.frames.Moment;

/**
 * Looks for one kind of thing. It sees every frame in order, and gives its evidence on each in the
 * same order, at once or when later frames have removed a doubt. It changes nothing, and knows
 * nothing of the other detectors.
 */
abstract class Detector {
  /** A fault that has begun goes on until it falls under this share of its threshold. */
  static final double HYSTERESIS = 0.8;

  private final Deque<Optional<Sign>> evidence = new ArrayDeque<>();

  /** A detector that judges each frame as it comes. */
  static Detector of(Function<Frame, Optional<Sign>> judge) {
    return new Detector() {
      @Override
      void see(Frame frame) {
        evidence().add(judge.apply(frame));
      }
    };
  }

  static Detector of(Sign sign, Predicate<Frame> shows) {
    return of(frame -> shows.test(frame) ? Optional.of(sign) : Optional.empty());
  }

  /** For a fault whose strength is 1 at its threshold. */
  static Detector ofStrength(Sign sign, ToDoubleFunction<Frame> strength) {
    return new Detector() {
      private boolean shown;

      @Override
      void see(Frame frame) {
        shown = strength.applyAsDouble(frame) > (shown ? HYSTERESIS : 1);
        give(1, sign, shown);
      }
    };
  }

  abstract void see(Frame frame);

  /** Gives the evidence that is still owed. {@code end} is the frame that would follow the last. */
  void finish(Moment end) {}

  /** Says of the next so many frames whether they show a sign. */
  final void give(int frames, Sign sign, boolean shown) {
    evidence.addAll(Collections.nCopies(frames, shown ? Optional.of(sign) : Optional.empty()));
  }

  /** What has been given, and not yet taken by the {@link Resolver}. */
  final Deque<Optional<Sign>> evidence() {
    return evidence;
  }
}
