package org.fovea.image;

import java.util.Locale;
import org.fovea.Status;
import org.fovea.text.Numbers;

/** Told a picture's size before it is decoded, to refuse it or wait for memory. */
@FunctionalInterface
public interface SizeGate {
  void admit(int width, int height) throws InputException;

  /** Refuses what is over the limit, or over what one Java array holds. */
  static SizeGate upTo(double megapixels) {
    double limit = Math.min(megapixels, 1000);
    return (width, height) -> {
      double size = (double) width * height / 1e6;
      if (size > limit) {
        String cause =
            String.format(
                Locale.ROOT,
                "%dx%d is %.1f megapixels, over the limit of %s (--max-megapixels)",
                width,
                height,
                size,
                Numbers.plain(limit));
        throw new InputException(Status.TOO_LARGE, cause, width, height);
      }
    };
  }
}
