package org.fovea.image;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_JPEG2000;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fovea.Picture;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.ffmpeg.FrameDecoder;

/** From a file to upright, opaque pixels. */
public final class ImageDecoder {
  private static final int MAX_BYTES = Integer.MAX_VALUE - 64;

  private ImageDecoder() {}

  public static Picture decode(Source source, SizeGate gate) throws InputException {
    if (source instanceof Source.Pixels given) {
      gate.admit(given.picture().width(), given.picture().height());
      return given.picture();
    }
    byte[] bytes = content(source);
    ImageFormat format = format(bytes);
    if (format == ImageFormat.HEIF) {
      return HeifDecoder.decode(bytes, gate);
    }
    Headers.Dimensions size = Headers.dimensions(format, bytes);
    gate.admit(size.width(), size.height());
    if (format == ImageFormat.JPEG_2000) {
      // This OpenCV has its JPEG 2000 codec turned off.
      return FrameDecoder.decodeFile(AV_CODEC_ID_JPEG2000, bytes, size.width(), size.height());
    }
    return Headers.orientation(format, bytes).apply(OpenCv.decode(format, bytes));
  }

  private static byte[] content(Source source) throws InputException {
    if (source instanceof Source.Streamed streamed) {
      try {
        return streamed.stream().readAllBytes();
      } catch (IOException e) {
        throw InputException.unreadable(e);
      }
    }
    return source instanceof Source.File file
        ? read(file.path())
        : ((Source.Bytes) source).content();
  }

  /** The file's bytes. Its start is checked first, so that a film is not read whole in vain. */
  public static byte[] read(Path file) throws InputException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] head = in.readNBytes(ImageFormat.HEAD);
      format(head);
      if (!Files.isRegularFile(file)) {
        ByteArrayOutputStream piped = new ByteArrayOutputStream();
        piped.write(head);
        in.transferTo(piped);
        return piped.toByteArray();
      }
      if (Files.size(file) > MAX_BYTES) {
        throw new InputException(Status.TOO_LARGE, "the file is over 2 GB", 0, 0);
      }
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw InputException.unreadable(e);
    }
  }

  private static ImageFormat format(byte[] bytes) throws InputException {
    return ImageFormat.of(bytes)
        .orElseThrow(
            () ->
                InputException.unreadable(
                    bytes.length == 0
                        ? "the file is empty"
                        : "it is not an image in a format that Fovea reads"));
  }
}
