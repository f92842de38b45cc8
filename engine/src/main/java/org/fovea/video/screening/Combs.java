package org.fovea.video.screening;

import org.fovea.Cause;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;

/** Tells the combs of two fields that were woven into one frame. */
final class Combs {
  /** In seconds. Film that was converted to fields is combed in two frames of five. */
  private static final double GAP = 0.13;

  /** The least {@link Continuity#step} of a picture that moves. */
  private static final double STIRRING = 0.3;

  /** The weight of each sound frame in the usual share. */
  private static final double FOLLOW = 0.2;

  /** The network's log-odds under which no combs begin. Real scan lines and ringing were lower. */
  private static final double OBJECTION = -10;

  private final double threshold;
  private double last = Double.NEGATIVE_INFINITY;
  private double usual;
  private boolean combed;

  Combs(ScreenOptions options) {
    threshold = options.threshold(Threshold.COMBED);
  }

  /** Takes each frame in turn. */
  boolean shows(Frame frame) {
    double share = frame.symptoms().lines().combed();
    // Combs come and go with the motion, so much less will do once they have been seen.
    double limit = combed ? Math.min(threshold, threshold / 2 + 2 * usual) : threshold;
    // Fine stripes that stand still are the scene's own, and so are ringing and scan lines.
    if (share > limit
        && frame.link().step() > STIRRING
        && (combed || frame.symptoms().odds(Cause.COMBED) > OBJECTION)) {
      last = frame.time();
    }
    combed = frame.time() - last < GAP;
    usual += combed ? 0 : FOLLOW * (share - usual);
    return combed;
  }
}
