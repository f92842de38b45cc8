package org.fovea.video.screening;

import java.util.List;
import java.util.Optional;
import org.fovea.Cause;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;

/**
 * Tells the combs of two fields that were woven into one frame. They come and go with the motion,
 * so faint ones count too, before and after a frame in which they are plain.
 */
final class Combs extends Windowed<Combs.Kept> {
  /** How many seconds a plain frame speaks for, either way. */
  private static final double REACH = 1.5;

  /** Motion may rest for this many seconds. */
  private static final double LULL = 0.5;

  /**
   * The share of the threshold from which combs are faint. Sound frames mostly have none at all.
   */
  private static final double FAINT = 0.25;

  /** The least {@link Continuity#step} of a picture that moves. */
  private static final double STIRRING = 0.3;

  /** The network's log-odds under which no combs are plain. Scan lines and ringing were lower. */
  private static final double OBJECTION = -10;

  /** The same for faint ones. A scene's own slats and rails were lower. */
  private static final double STRONG_OBJECTION = -18;

  enum Teeth {
    NONE,
    FAINT,
    PLAIN
  }

  record Kept(double time, Teeth teeth) {}

  private final double threshold;

  Combs(ScreenOptions options) {
    super(REACH, REACH);
    threshold = options.threshold(Threshold.COMBED);
  }

  @Override
  double place(Frame frame) {
    return frame.time();
  }

  @Override
  Kept keep(Frame frame) {
    double share = frame.symptoms().lines().combed();
    double odds = frame.symptoms().odds(Cause.COMBED);
    // Fine stripes that stand still are the scene's own.
    if (share <= FAINT * threshold || frame.link().step() <= STIRRING || odds < STRONG_OBJECTION) {
      return new Kept(frame.time(), Teeth.NONE);
    }
    boolean plain = odds > (share > threshold ? OBJECTION : 0);
    return new Kept(frame.time(), plain ? Teeth.PLAIN : Teeth.FAINT);
  }

  @Override
  Optional<Sign> judge(List<Kept> frames, int at) {
    Teeth before = strongest(frames, at, -1);
    Teeth after = strongest(frames, at, 1);
    boolean within = before != Teeth.NONE && after != Teeth.NONE;
    return Optional.of(Sign.COMBED)
        .filter(any -> within && (before == Teeth.PLAIN || after == Teeth.PLAIN));
  }

  /** From one frame on in one direction, up to the first lull. */
  private static Teeth strongest(List<Kept> frames, int at, int direction) {
    Teeth strongest = Teeth.NONE;
    double last = frames.get(at).time;
    for (int i = at; i >= 0 && i < frames.size() && strongest != Teeth.PLAIN; i += direction) {
      Kept frame = frames.get(i);
      if (Math.abs(frame.time - last) > LULL) {
        break;
      }
      if (frame.teeth != Teeth.NONE) {
        strongest = frame.teeth;
        last = frame.time;
      }
    }
    return strongest;
  }
}
