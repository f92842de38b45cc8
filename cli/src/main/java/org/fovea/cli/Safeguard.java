package org.fovea.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.fovea.FoveaException;
import org.fovea.Source;
import org.fovea.cli.output.InputName;

/** Checks a run's outputs against its inputs, before anything is written. */
final class Safeguard {
  /** No input is there, so the outputs were left as they were. */
  static final class NothingToRead extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NothingToRead(String message) {
      super(message);
    }
  }

  /** A list that starts with so many missing files is taken for a wrong one. */
  private static final int MOST_MISSING = 100_000;

  private static final Path OWN_INPUT = Path.of("/dev/stdin");

  private Safeguard() {}

  /** Refuses an output that is also read, under any name. */
  static void requireUnread(List<Optional<Path>> outputs, List<String> paths) {
    for (Path output : withContent(outputs)) {
      for (String path : paths) {
        if (!path.equals(Inputs.STANDARD_INPUT)) {
          OutputFlags.requireDistinct(Optional.of(output), Optional.of(Inputs.toPath(path)));
        } else if (OutputFlags.areOneFile(output, OWN_INPUT) || PathList.isIn(output)) {
          // The list may come through a pipe, which does not tell the file that it is from.
          throw new FoveaException("will not overwrite " + output + ": it holds a list of inputs");
        }
      }
    }
  }

  /**
   * The inputs, for one pass. If an output has something to lose, they are first read up to one
   * that is there, since a mistyped name must not cost an earlier run's results.
   */
  static Iterable<Source> found(
      Iterable<Source> inputs, String kind, List<Optional<Path>> outputs) {
    List<Path> atStake = withContent(outputs);
    if (atStake.isEmpty()) {
      return inputs;
    }
    Iterator<Source> rest = inputs.iterator();
    List<Source> first = new ArrayList<>();
    while (first.size() < MOST_MISSING && rest.hasNext()) {
      Source source = rest.next();
      first.add(source);
      if (source.name().equals(Inputs.STANDARD_INPUT)
          || !Files.notExists(InputName.of(source.name()).file())) {
        return Walks.expand(List.<Iterable<Source>>of(first, () -> rest), part -> part);
      }
    }
    throw new NothingToRead(
        (first.isEmpty() ? "" : first.get(0).name() + ": no such file or folder\n")
            + "found no "
            + kind
            + ", so "
            + atStake.get(0)
            + " is left as it was");
  }

  private static List<Path> withContent(List<Optional<Path>> outputs) {
    return outputs.stream()
        .flatMap(Optional::stream)
        .filter(file -> Files.isRegularFile(file) && file.toFile().length() > 0)
        .toList();
  }
}
