package org.fovea.video.screening;

import org.fovea.Cause;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.video.symptoms.Detail;

/**
 * Tells blur. Even the sharpest edges are wide, or they come near that and are far wider than in
 * the sound frames of the same shot. The network must not object, as it does to a shallow focus.
 */
final class Blur {
  /** The share of the threshold that a sudden change must still reach, and how large it must be. */
  private static final double NEAR = 0.65;

  private static final double RISE = 1.6;

  /** The network's log-odds under which no blur begins. */
  private static final double OBJECTION = -1;

  /** The weight of a sound frame in the shot's usual width, and that of a blurred one. */
  private static final double FOLLOW = 0.2;

  private static final double DRIFT = 0.002;

  private final double threshold;
  private double usual = Double.NaN;
  private boolean blurred;

  Blur(ScreenOptions options) {
    threshold = options.threshold(Threshold.BLURRED) + Double.MIN_NORMAL;
  }

  /** Takes each frame in turn. */
  boolean shows(Frame frame) {
    Detail detail = frame.symptoms().detail();
    double width = detail.edgeWidth();
    // Swift motion changes the view too, but must not make a blur that goes on seem usual.
    if (Double.isNaN(usual) || (frame.link().isNewView() && (!blurred || frame.link().jump()))) {
      usual = width;
    }
    double strength =
        Math.max(
            detail.plain() ? 0 : width / threshold,
            Math.min(width / (NEAR * threshold), width / (RISE * usual)));
    blurred =
        blurred
            ? strength >= Detector.HYSTERESIS
            : strength >= 1 && frame.symptoms().odds(Cause.BLURRED) > OBJECTION;
    usual += (blurred ? DRIFT : FOLLOW) * (width - usual);
    return blurred;
  }
}
