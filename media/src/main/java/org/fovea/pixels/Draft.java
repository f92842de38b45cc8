package org.fovea.pixels;

import java.util.Optional;
import java.util.function.Supplier;
import org.fovea.Picture;
import org.fovea.input.InputException;
import org.fovea.kernels.Coded;

/**
 * An upright picture that may not have been made yet, so that a GPU can make it in the host's
 * place.
 *
 * @param onHost may throw {@link InputException.Unchecked}
 */
public record Draft(int width, int height, Optional<Coded> coded, Supplier<Picture> onHost) {
  public static Draft of(Picture picture) {
    return new Draft(picture.width(), picture.height(), Optional.empty(), () -> picture);
  }

  public static Draft of(Coded coded, Supplier<Picture> onHost) {
    Coded.Sampling stored = coded.sampling();
    return coded.turn().transpose()
        ? new Draft(stored.height(), stored.width(), Optional.of(coded), onHost)
        : new Draft(stored.width(), stored.height(), Optional.of(coded), onHost);
  }
}
