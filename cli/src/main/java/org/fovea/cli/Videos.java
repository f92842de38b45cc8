package org.fovea.cli;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.List;
import org.fovea.MediaKind;
import org.fovea.Source;

/** The videos that a command line names. Standard input may hold one, or the paths of several. */
final class Videos {
  private Videos() {}

  static Iterable<Source> of(Inputs named) {
    if (!named.arguments().contains(Inputs.STANDARD_INPUT) || named.nulEnded()) {
      return named;
    }
    BufferedInputStream buffered = new BufferedInputStream(named.in());
    try {
      if (!PathList.isBinary(buffered)) {
        return new Inputs(named.arguments(), buffered, named.walk());
      }
    } catch (IOException e) {
      throw Inputs.cannotRead(e);
    }
    return Walks.expand(
        named.arguments(),
        argument ->
            argument.equals(Inputs.STANDARD_INPUT)
                ? List.of(Source.of(argument, buffered))
                : named.walk().apply(List.of(Inputs.toPath(argument))));
  }

  /** Whether a word of the command line is a video file, and not an image with a wrong name. */
  static boolean isFile(String argument) {
    return MediaKind.of(Inputs.toPath(argument)) == MediaKind.VIDEO;
  }
}
