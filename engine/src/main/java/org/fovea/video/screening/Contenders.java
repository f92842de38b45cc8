package org.fovea.video.screening;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.fovea.Picture;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the best frame of each half second in the running for the best of its shot. A verdict comes
 * seconds of video after its frame, and all those pictures would not fit at full size.
 */
final class Contenders {
  /** A frame in the running, and its picture if the caller wants that. */
  record Contender(Optional<Picture> picture) {}

  private static final double SECONDS = 0.5;

  /** From worse to better. */
  private static final Comparator<Frame> MERIT =
      Comparator.<Frame, Boolean>comparing(frame -> !frame.coding().damaged())
          .thenComparingDouble(Frame::goodness);

  private final Map<Long, Contender> running = new HashMap<>();
  private @Nullable Frame leader;
  private double since;

  void add(Frame frame, Optional<Picture> picture) {
    if (frame.link().jump() || frame.isBlank() || frame.time() - since >= SECONDS) {
      leader = null;
      since = frame.time();
    }
    if (frame.look().score().isPresent() && (leader == null || MERIT.compare(frame, leader) > 0)) {
      Optional.ofNullable(leader).ifPresent(beaten -> running.remove(beaten.index()));
      running.put(frame.index(), new Contender(picture));
      leader = frame;
    }
  }

  /** Takes a frame out, if it was in the running. */
  Optional<Contender> take(Frame frame) {
    return Optional.ofNullable(running.remove(frame.index()));
  }
}
