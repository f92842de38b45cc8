package org.fovea.video.screening;

import java.util.Optional;
import org.fovea.Picture;
import org.fovea.pixels.Pictures;

/**
 * Small pictures of a frame, for a report.
 *
 * @param closeUp its middle at full scale, unless the thumbnail has that scale
 */
record Still(Picture thumbnail, Optional<Picture> closeUp) {
  /** In pixels. */
  private static final double LONGER_SIDE = 320;

  private static final int CLOSE_UP_WIDTH = 480;
  private static final int CLOSE_UP_HEIGHT = 272;

  static Still of(Picture frame) {
    double factor = LONGER_SIDE / Math.max(frame.width(), frame.height());
    if (factor >= 1) {
      return new Still(frame, Optional.empty());
    }
    int width = Math.min(CLOSE_UP_WIDTH, frame.width());
    int height = Math.min(CLOSE_UP_HEIGHT, frame.height());
    return new Still(
        Pictures.scaled(frame, factor),
        Optional.of(
            Pictures.crop(
                frame, (frame.width() - width) / 2, (frame.height() - height) / 2, width, height)));
  }
}
