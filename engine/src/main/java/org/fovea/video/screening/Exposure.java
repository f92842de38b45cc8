package org.fovea.video.screening;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.fovea.Cause;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.video.symptoms.Sketch;
import org.jspecify.annotations.Nullable;

/**
 * Tells overexposed frames. Much white is no fault in snow or on a slide, so either all the rest is
 * washed out too and the network agrees, or the same scene was far darker a moment ago.
 */
final class Exposure {
  /** How many seconds ago that moment is. */
  private static final double RECENT = 1;

  /** The least rise of the mean gray level. */
  private static final double RISE = 25;

  /** The share of the threshold by which the burnt part must have grown. */
  private static final double GROWTH = 0.4;

  /** A level is steady if it moves less than this in so many seconds; a fade-in's is not. */
  private static final double STEADY = 6;

  private static final double STEADY_FOR = 0.2;

  private final double threshold;

  /** The frames of the last {@link #STEADY_FOR} seconds, and one more. */
  private final Deque<Frame> recent = new ArrayDeque<>();

  private @Nullable Frame lastSteady;

  /** The scene before it flared up, for as long as it stays so. */
  private @Nullable Sketch sound;

  private boolean washedOut;

  Exposure(ScreenOptions options) {
    threshold = options.threshold(Threshold.OVEREXPOSED);
  }

  /** Takes each frame in turn. */
  boolean shows(Frame frame) {
    Sketch now = frame.sketch();
    if (sound != null && (frame.link().jump() || !isBurnt(sound, now, 0.6))) {
      sound = null;
    } else if (sound == null) {
      sound =
          baseline(frame)
              .filter(then -> isBurnt(then, now, 1) && isSameScene(then, now))
              .orElse(null);
    }
    remember(frame);
    washedOut =
        frame.symptoms().light().white() > threshold * (washedOut ? Detector.HYSTERESIS : 1)
            && frame.symptoms().odds(Cause.OVEREXPOSED) > 0;
    return washedOut || sound != null;
  }

  /**
   * A sudden flare is held against the frame before, and a slow one against the last steady one.
   */
  private Optional<Sketch> baseline(Frame frame) {
    return Optional.ofNullable(recent.peekLast())
        .filter(
            before -> !before.isBlank() && frame.link().step() > 3 * before.link().step() + RISE)
        .or(() -> Optional.ofNullable(lastSteady).filter(s -> frame.time() - s.time() <= RECENT))
        .filter(then -> !then.isScreen() && !then.isTitle())
        .map(Frame::sketch);
  }

  private void remember(Frame frame) {
    Frame then = null;
    while (!recent.isEmpty() && frame.time() - recent.element().time() >= STEADY_FOR) {
      then = recent.remove();
    }
    if (then != null) {
      recent.addFirst(then);
    }
    recent.add(frame);
    if (frame.isBlank() || frame.link().jump() || sound != null) {
      lastSteady = null;
    } else if (then != null && Math.abs(frame.sketch().level() - then.sketch().level()) < STEADY) {
      lastSteady = frame;
    }
  }

  private boolean isBurnt(Sketch then, Sketch now, double ease) {
    return now.burnt() - then.burnt() > ease * GROWTH * threshold
        && now.level() - then.level() > ease * RISE;
  }

  /** More light makes nothing darker, and keeps the layout. */
  private static boolean isSameScene(Sketch then, Sketch now) {
    int darker = 0;
    int brighter = 0;
    for (int patch = 0; patch < Sketch.PATCHES; patch++) {
      darker += now.gray(patch) < then.gray(patch) - 10 ? 1 : 0;
      brighter += now.gray(patch) > then.gray(patch) + 5 ? 1 : 0;
    }
    return darker < 0.04 * Sketch.PATCHES
        && brighter > 0.5 * Sketch.PATCHES
        && then.likeness(now) > 0.4;
  }
}
