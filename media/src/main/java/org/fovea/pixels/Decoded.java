package org.fovea.pixels;

import java.util.Optional;
import org.fovea.Picture;

/**
 * An input's pixels, in the forms that were asked for.
 *
 * @param width of the whole picture, upright
 * @param height likewise
 * @param draft the whole picture, unless nothing but the halved one was asked for
 * @param halved what {@link Viewing} starts by making, if the decoder made it
 */
public record Decoded(int width, int height, Draft draft, Optional<Picture> halved) {
  /** Which forms are needed. */
  public enum Need {
    WHOLE,
    HALVED,
    BOTH,
    /** The whole picture, left coded if a GPU could decode it. */
    CODED
  }

  public Picture largest() {
    return draft.onHost().get();
  }

  /** From a decoder that does not halve. */
  public static Decoded whole(Picture picture) {
    return whole(Draft.of(picture));
  }

  public static Decoded whole(Draft draft) {
    return new Decoded(draft.width(), draft.height(), draft, Optional.empty());
  }
}
