package org.fovea.training;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** How to read a label file. Each {@code with} method returns a changed copy. */
public final class LabelOptions {
  private Optional<Charset> encoding = Optional.empty();
  private Optional<Path> images = Optional.empty();
  private Optional<Boolean> higherIsBetter = Optional.empty();

  private LabelOptions() {}

  /** Images are beside the file, and higher is better unless the column is named {@code dmos}. */
  public static LabelOptions defaults() {
    return new LabelOptions();
  }

  /** For a file that is neither Unicode nor Windows-1252. */
  public LabelOptions withEncoding(Charset charset) {
    return changed(copy -> copy.encoding = Optional.of(charset));
  }

  /** Looks for the images, and their references, in this folder. */
  public LabelOptions withImages(Path folder) {
    return changed(copy -> copy.images = Optional.of(folder));
  }

  /** Says which way the ratings run, whatever their column is called. */
  public LabelOptions withHigherIsBetter(boolean higher) {
    return changed(copy -> copy.higherIsBetter = Optional.of(higher));
  }

  Optional<Charset> encoding() {
    return encoding;
  }

  Optional<Path> images() {
    return images;
  }

  Optional<Boolean> higherIsBetter() {
    return higherIsBetter;
  }

  private LabelOptions changed(Consumer<LabelOptions> change) {
    LabelOptions copy = new LabelOptions();
    copy.encoding = encoding;
    copy.images = images;
    copy.higherIsBetter = higherIsBetter;
    change.accept(copy);
    return copy;
  }
}
