package org.fovea.cli;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.fovea.Source;
import org.fovea.image.ImageFormat;
import org.fovea.video.VideoFormat;

/** The videos that a command line names. Standard input may hold one, or the paths of several. */
final class Videos {
  /** Enough to tell a container from text. */
  private static final int HEAD = 64;

  private Videos() {}

  static Iterable<Source> of(List<String> arguments, InputStream in) {
    if (!arguments.contains(Inputs.STANDARD_INPUT)) {
      return new Inputs(arguments, in, VideoFormat::looksLikeVideo);
    }
    BufferedInputStream buffered = new BufferedInputStream(in);
    if (!holdsVideo(buffered)) {
      return new Inputs(arguments, buffered, VideoFormat::looksLikeVideo);
    }
    return () ->
        arguments.stream()
            .flatMap(
                argument ->
                    argument.equals(Inputs.STANDARD_INPUT)
                        ? Stream.of(Source.of(argument, buffered))
                        : StreamSupport.stream(
                            Source.videos(List.of(Inputs.toPath(argument))).spliterator(), false))
            .iterator();
  }

  /** Looks only at what has arrived, since a list of paths may come a line at a time. */
  private static boolean holdsVideo(BufferedInputStream in) {
    try {
      byte[] head = new byte[HEAD];
      in.mark(HEAD);
      int length = Math.max(0, in.read(head));
      in.reset();
      return VideoFormat.isBinary(Arrays.copyOf(head, length));
    } catch (IOException e) {
      throw Inputs.cannotRead(e);
    }
  }

  /** Whether a word of the command line is a video file, and not an image with a wrong name. */
  static boolean isFile(String argument) {
    Path file = Inputs.toPath(argument);
    return !Files.isDirectory(file)
        && VideoFormat.looksLikeVideo(file)
        && !ImageFormat.looksLikeImage(file);
  }
}
