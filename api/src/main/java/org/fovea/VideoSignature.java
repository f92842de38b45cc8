package org.fovea;

import java.nio.file.Path;
import java.util.List;

/**
 * An FSI signature for each frame of an original: all that {@link Engine#compareVideo} needs of it.
 *
 * @param options how they were taken
 * @param width of the frames that were signed
 * @param height of the frames that were signed
 * @param times of the frames, in seconds from the first, rising; not copied
 * @param values a signature for each time; not copied
 * @param gists one for each time; none if the file is of format 1
 */
public record VideoSignature(
    FsiOptions options, int width, int height, double[] times, double[] values, List<Gist> gists) {
  /** There is at least one frame. */
  public VideoSignature {
    if (width < 1
        || height < 1
        || times.length == 0
        || times.length != values.length
        || (!gists.isEmpty() && gists.size() != times.length)) {
      throw new IllegalArgumentException(
          "signatures need a size, a frame, and a value for each time");
    }
  }

  /** Whether a file starts as one of signatures does. */
  public static boolean isFile(Path file) {
    return SignatureFile.isFile(file);
  }

  /** Throws {@link FoveaException} if the file is missing, damaged or from a newer release. */
  public static VideoSignature read(Path file) {
    return SignatureFile.read(file);
  }

  /** As {@link #read}, from a file's text. */
  public static VideoSignature parse(String text) {
    return SignatureFile.parse(text);
  }

  /** The text of its file, as {@code fovea signature} writes it. */
  public String toText() {
    return SignatureFile.text(this);
  }
}
