package org.fovea.cli;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fovea.FoveaException;
import org.fovea.Source;
import org.fovea.cli.output.InputName;
import org.fovea.files.IoErrors;

/**
 * The paths on a command line, with "-" standing for those on standard input.
 *
 * @param nulEnded whether the user said that those end in NULs
 * @param shard walks standard input if that is a shard, and not a list
 */
record Inputs(
    List<String> arguments,
    InputStream in,
    Function<List<Path>, Iterable<Source>> walk,
    boolean nulEnded,
    Optional<Function<InputStream, Iterable<Source>>> shard)
    implements Iterable<Source> {
  static final String STANDARD_INPUT = "-";

  Inputs(List<String> arguments, InputStream in, Function<List<Path>, Iterable<Source>> walk) {
    this(arguments, in, walk, false, Optional.empty());
  }

  @Override
  public Iterator<Source> iterator() {
    return Walks.expand(arguments, name -> name.equals(STANDARD_INPUT) ? piped() : walked(name))
        .iterator();
  }

  private Iterable<Source> walked(String name) {
    return walk.apply(List.of(toPath(name)));
  }

  /** Reads no path before it is asked for one. */
  private Iterable<Source> piped() {
    BufferedInputStream bytes = new BufferedInputStream(in);
    try {
      if (!nulEnded && shard.isPresent() && PathList.isArchive(bytes)) {
        return shard.get().apply(bytes);
      }
      if (!nulEnded && PathList.isBinary(bytes)) {
        throw new FoveaException(
            "standard input is not a list of paths; name a piped image as /dev/stdin, and"
                + " give a piped video to \"fovea screen -\"");
      }
      PathList list = new PathList(bytes, nulEnded);
      Iterator<String> names =
          Stream.generate(() -> next(list))
              .takeWhile(Optional::isPresent)
              .map(Optional::orElseThrow)
              .iterator();
      return Walks.expand(() -> names, name -> walked(name.equals(STANDARD_INPUT) ? "./-" : name));
    } catch (IOException e) {
      throw cannotRead(e);
    }
  }

  private static Optional<String> next(PathList list) {
    try {
      return list.next();
    } catch (IOException e) {
      throw cannotRead(e);
    }
  }

  static Path toPath(String name) {
    return InputName.toPath(name);
  }

  static FoveaException cannotRead(IOException e) {
    return new FoveaException("cannot read standard input: " + IoErrors.cause(e), e);
  }
}
