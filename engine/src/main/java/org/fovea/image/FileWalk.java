package org.fovea.image;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.fovea.Source;
import org.jspecify.annotations.Nullable;

/** Named files as they are, and the wanted files under named folders, lazily and in name order. */
public final class FileWalk implements Iterator<Source> {
  /** A folder being listed; its identity tells a link that leads back to it. */
  private record Level(Object identity, Iterator<Path> entries) {}

  private final Predicate<Path> wanted;
  private final Deque<Level> levels = new ArrayDeque<>();
  private @Nullable Path next;

  public FileWalk(Iterator<Path> roots, Predicate<Path> wanted) {
    this.wanted = wanted;
    levels.push(new Level(this, roots));
  }

  /** The part of a file's name after its last dot, in lower case; empty if there is none. */
  public static String extension(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
  }

  @Override
  public boolean hasNext() {
    while (next == null && !levels.isEmpty()) {
      Iterator<Path> entries = levels.element().entries;
      if (entries.hasNext()) {
        visit(entries.next(), levels.size() == 1);
      } else {
        levels.pop();
      }
    }
    return next != null;
  }

  @Override
  public Source next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    Source source = Source.of(requireNonNull(next));
    next = null;
    return source;
  }

  private void visit(Path path, boolean named) {
    if (!named && String.valueOf(path.getFileName()).startsWith(".")) {
      return;
    }
    if (Files.isDirectory(path)) {
      enter(path);
    } else if (named || (isPlain(path) && wanted.test(path))) {
      next = path;
    }
  }

  /** A pipe or device would block the walk; a broken link is kept, to be reported. */
  private static boolean isPlain(Path path) {
    return Files.isRegularFile(path) || !Files.exists(path);
  }

  private void enter(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      Path identity = folder.toRealPath();
      if (levels.stream().noneMatch(level -> level.identity.equals(identity))) {
        levels.push(new Level(identity, entries.sorted().toList().iterator()));
      }
    } catch (IOException | UncheckedIOException e) {
      // Reading it as a file fails the same way, and gives the user a row with the cause.
      next = folder;
    }
  }
}
