package org.fovea.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.OptionalLong;
import org.fovea.Picture;
import org.fovea.Source;
import org.fovea.alpha.Alpha;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.input.VideoFormat;
import org.fovea.pixels.Decoded;

/**
 * From a file to upright, opaque sRGB pixels. A decoder is given only the layouts that it is known
 * to read rightly, and the rest are refused by name.
 */
public final class ImageDecoder {
  private ImageDecoder() {}

  public static Picture decode(Source source, SizeGate gate) throws InputException {
    return decode(source, gate, Decoded.Need.WHOLE).largest();
  }

  public static Decoded decode(Source source, SizeGate gate, Decoded.Need need)
      throws InputException {
    if (source instanceof Source.Pixels given) {
      gate.admit(given.picture().width(), given.picture().height());
      return Decoded.whole(given.picture());
    }
    byte[] bytes = content(source, gate);
    ImageFormat format = ImageFormat.require(bytes);
    Decoded first = format.decode(bytes, gate, need);
    if (first.draft().coded().isPresent()) {
      return first;
    }
    Alpha.showIfVanished(first.largest().pixels());
    return Animation.firstWithContent(format, bytes, first.largest())
        .map(Decoded::whole)
        .orElse(first);
  }

  /** Whether reading an input uses it up, as with a stream or a pipe. */
  public static boolean isReadOnce(Source source) {
    return source instanceof Source.Streamed
        || (source instanceof Source.File file && !Files.isRegularFile(file.path()));
  }

  /** The bytes of any input but pixels. */
  public static byte[] content(Source source, SizeGate gate) throws InputException {
    if (source instanceof Source.Streamed streamed) {
      return ImageBytes.read(streamed.stream(), gate);
    }
    return source instanceof Source.File file
        ? read(file.path(), gate)
        : ((Source.Bytes) source).content();
  }

  /** The file's bytes. Its start is checked first, so that a film is not read whole in vain. */
  public static byte[] read(Path file) throws InputException {
    return read(file, (width, height) -> {});
  }

  private static byte[] read(Path file, SizeGate gate) throws InputException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = in.readNBytes(ImageFormat.HEAD);
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      if (!attributes.isRegularFile()) {
        return ImageBytes.read(head, in, OptionalLong.empty(), ImageBytes.Origin.STREAM, gate);
      }
      // Some videos, such as a capture that starts in the middle of a packet, have no signature.
      if (ImageFormat.of(head).isEmpty()
          && VideoFormat.isBinary(head)
          && VideoFormat.looksLikeVideo(file)) {
        throw ForeignFormat.video();
      }
      return ImageBytes.read(
          head, in, OptionalLong.of(attributes.size()), ImageBytes.Origin.FILE, gate);
    } catch (IOException e) {
      throw InputException.unreadable(e);
    }
  }
}
