package org.fovea.stages;

import java.util.OptionalDouble;
import org.fovea.Picture;
import org.fovea.View;
import org.fovea.pixels.Borders;
import org.fovea.pixels.Pictures;
import org.fovea.pixels.Viewing;

/**
 * A way to change a picture before it is measured. Metrics that ask for equal ones share the work.
 */
public interface Reframing {
  /** The changed picture; the picture itself if nothing changes. */
  Picture of(Picture picture);

  /** By how much it scales a picture of this size, if that is all it does and a GPU may do it. */
  default OptionalDouble factor(int width, int height) {
    return OptionalDouble.empty();
  }

  /** Without its plain borders. */
  record BordersCut() implements Reframing {
    @Override
    public Picture of(Picture picture) {
      return Borders.cut(picture);
    }
  }

  /** At viewing size, as {@link Viewing} makes it. */
  record Shrunk() implements Reframing {
    @Override
    public Picture of(Picture picture) {
      return Viewing.of(picture);
    }
  }

  /** At viewing size, and then mirrored out to this side if it is smaller. */
  record Viewed(int side) implements Reframing {
    @Override
    public Picture of(Picture picture) {
      return Pictures.mirroredTo(Pictures.atViewingSize(picture), side);
    }
  }

  /** {@link Shrunk} and then {@link Viewed}, for measures that need not keep their exact values. */
  record Watched(int side) implements Reframing {
    @Override
    public Picture of(Picture picture) {
      return new Viewed(side).of(Viewing.of(picture));
    }

    @Override
    public OptionalDouble factor(int width, int height) {
      double factor = Pictures.viewingFactor(width * height);
      return Math.min(width, height) * factor < side
          ? OptionalDouble.empty()
          : OptionalDouble.of(factor);
    }
  }

  /** Scaled to fit a screen. */
  record Fitted(View screen) implements Reframing {
    @Override
    public Picture of(Picture picture) {
      return Pictures.fitted(picture, screen);
    }

    @Override
    public OptionalDouble factor(int width, int height) {
      return OptionalDouble.of(screen.scaleFor(width, height));
    }
  }

  /** A form that the decoder has made already. */
  record Given(Picture form) implements Reframing {
    @Override
    public Picture of(Picture picture) {
      return form;
    }
  }
}
