package org.fovea;

import java.util.Optional;

/**
 * Follows a screening as it goes, so that a video of any length needs no more memory than a short
 * one. Calls come one at a time, on any thread. Each does nothing unless it is overridden.
 */
public interface ScreenListener {
  /** The seconds to be screened, as the container claims them, or 0. It comes before all else. */
  default void expect(double seconds) {}

  /** Each frame in order, once its flags are certain, which may take some seconds more of video. */
  default void frame(FrameResult frame) {}

  /**
   * Each segment, once it has ended.
   *
   * @param thumbnail a small copy of one of its frames, if {@link ScreenOptions#withThumbnails}
   *     asks
   */
  default void segment(Segment segment, Optional<Picture> thumbnail) {}

  /**
   * Each shot in order, once it has ended.
   *
   * @param best its best frame at full size, if {@link ScreenOptions#withBestFrames} asks
   */
  default void shot(Shot shot, Optional<Picture> best) {}

  /**
   * A small copy of each frame, just after {@link #frame}, if {@link ScreenOptions#withThumbnails}
   * asks.
   */
  default void thumbnail(FrameResult frame, Picture thumbnail) {}

  /**
   * The middle of a frame at full scale, where fine faults show. It comes just after {@link
   * #thumbnail}, if that had to be shrunk.
   */
  default void closeUp(FrameResult frame, Picture crop) {}

  /** The same for a segment's thumbnail, just after {@link #segment}. */
  default void closeUp(Segment segment, Picture crop) {}
}
