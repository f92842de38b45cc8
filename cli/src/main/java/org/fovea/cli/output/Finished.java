package org.fovea.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.fovea.FoveaException;

/** The inputs that an earlier run has rows for, however their paths were spelled. */
public final class Finished {
  /** Some inputs, by their number and the first of them. */
  private static final class Some {
    private long count;
    private String first = "";

    void add(String path) {
      first = count++ == 0 ? path : first;
    }

    Optional<String> words(String which) {
      String rows = count == 1 ? "1 input " : count + " inputs ";
      return Optional.of(
              "keeping the rows of "
                  + rows
                  + which
                  + ": "
                  + first
                  + (count > 1 ? " and others" : ""))
          .filter(text -> count > 0);
    }
  }

  /** How often each input is there, in the order of the rows. */
  private final Map<String, Integer> left = new LinkedHashMap<>();

  private final Some gone = new Some();
  private final Some changed = new Some();

  /** The first row's file, if it is not found from here. */
  private Optional<Path> astray = Optional.empty();

  private Path folder = Path.of("");
  private Path realFolder = Path.of("");

  Finished() {}

  /** Takes note of an input that was read, or not, before the file of rows was last written. */
  void add(String path, boolean wasRead, long written) {
    InputName name = InputName.of(path);
    if (wasRead && Files.notExists(name.file())) {
      astray = left.isEmpty() ? Optional.of(name.file().normalize()) : astray;
      gone.add(path);
    } else if (name.file().toFile().lastModified() > written) {
      changed.add(path);
    }
    left.merge(identity(name), 1, Integer::sum);
  }

  boolean isEmpty() {
    return left.isEmpty();
  }

  /** Whether an input was finished. One that was listed twice is passed over twice. */
  public boolean take(String path) {
    if (left.isEmpty()) {
      return false;
    }
    InputName name = InputName.of(path);
    String identity = identity(name);
    boolean found = left.containsKey(identity);
    if (!found && astray.filter(file -> endsAlike(name.file(), file)).isPresent()) {
      throw new FoveaException(
          "cannot resume: the rows call "
              + path
              + " "
              + gone.first
              + ", which is not found from here; go to the folder where the run began");
    }
    astray = Optional.empty();
    left.computeIfPresent(identity, (key, count) -> count == 1 ? null : count - 1);
    return found;
  }

  private static boolean endsAlike(Path input, Path earlier) {
    Path tail = earlier;
    while (tail.startsWith("..") && tail.getNameCount() > 1) {
      tail = tail.subpath(1, tail.getNameCount());
    }
    return !tail.isAbsolute() && input.toAbsolutePath().normalize().endsWith(tail);
  }

  /** What no longer matches the files, in sentences for before the run. */
  public List<String> doubts() {
    return Stream.of(gone.words("that can no longer be found"), changed.words("that changed since"))
        .flatMap(Optional::stream)
        .toList();
  }

  /** The same for after the run, when it is known which rows no input asked for. */
  public Optional<String> unasked() {
    Some unasked = new Some();
    left.keySet().stream()
        .filter(path -> Files.exists(InputName.of(path).file()))
        .forEach(unasked::add);
    return unasked.words("that this run does not have");
  }

  /** The path from the root with no links among its folders. Neighbours share the look-up. */
  private String identity(InputName name) {
    Path whole = name.file().toAbsolutePath();
    Path parent = Objects.requireNonNullElse(whole.getParent(), whole);
    if (!parent.equals(folder)) {
      folder = parent;
      try {
        realFolder = parent.toRealPath();
      } catch (IOException e) {
        realFolder = parent.normalize();
      }
    }
    Path file = realFolder.resolve(Objects.toString(whole.getFileName(), ""));
    return name.member().isEmpty() ? file.toString() : file + "!/" + name.member();
  }
}
