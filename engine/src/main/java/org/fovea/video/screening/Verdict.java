package org.fovea.video.screening;

import java.util.Collections;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.fovea.Fault;
import org.fovea.FrameResult;

/**
 * What the evidence on a frame comes to.
 *
 * @param cause its one cause; glitches and damage to the stream come on top
 * @param fade whether that is a fade, or the black around a title
 * @param flags the kinds of the segments that it lies in, once the {@link Segmenter} has said
 */
record Verdict(
    Frame frame, Set<Sign> signs, Optional<Fault> cause, boolean fade, Set<Fault> flags) {
  Verdict flagged(Set<Fault> kinds) {
    return new Verdict(frame, signs, cause, fade, Collections.unmodifiableSet(kinds));
  }

  boolean has(Fault kind) {
    return cause.equals(Optional.of(kind));
  }

  boolean isGlitch() {
    return signs.contains(Sign.GLITCH) && Collections.disjoint(signs, Sign.EXPLAINING_A_GLITCH);
  }

  /** The model's verdict means nothing on a frame that is blank or fading. */
  Optional<Look.Score> score() {
    return frame.look().score().filter(any -> !fade && !frame.isBlank());
  }

  FrameResult result() {
    return new FrameResult(
        frame.index(),
        frame.time(),
        score().map(found -> OptionalDouble.of(found.value())).orElseGet(OptionalDouble::empty),
        flags);
  }
}
