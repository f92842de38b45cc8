package org.fovea.walk;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;
import org.fovea.MediaKind;
import org.fovea.Source;
import org.fovea.Walk;
import org.fovea.image.ImageFormat;
import org.fovea.input.VideoFormat;

/** Named files as they are, the wanted files under named folders, and the members of shards. */
public final class FolderWalk extends Lookahead {
  /** A folder being listed; its identity tells a link that leads back to it. */
  private record Level(Object identity, Iterator<Path> entries) {}

  private final MediaKind kind;
  private final Walk options;
  private final Exclusions exclusions;
  private final Deque<Level> levels = new ArrayDeque<>();
  private Optional<ShardWalk> shard = Optional.empty();

  public FolderWalk(Iterator<Path> roots, MediaKind kind, Walk options) {
    this.kind = kind;
    this.options = options;
    exclusions = new Exclusions(options.excludes());
    levels.push(new Level(this, roots));
  }

  @Override
  Optional<Source> find() {
    Optional<Source> found = shard.flatMap(ShardWalk::find);
    while (found.isEmpty() && !levels.isEmpty()) {
      Iterator<Path> entries = levels.element().entries;
      if (entries.hasNext()) {
        found = visit(entries.next(), levels.size() == 1);
      } else {
        levels.pop();
      }
    }
    return found;
  }

  private Optional<Source> visit(Path path, boolean named) {
    boolean folder = Files.isDirectory(path);
    if (exclusions.match(path)) {
      return skip(path, folder, Walk.Reason.EXCLUDED);
    }
    if (!named && String.valueOf(path.getFileName()).startsWith(".")) {
      return skip(path, folder, Walk.Reason.HIDDEN);
    }
    if (folder) {
      return enter(path);
    }

    // A pipe or device would block the walk; a broken link is kept, to be reported.
    if (!named && !Files.isRegularFile(path) && Files.exists(path)) {
      return skip(path, false, Walk.Reason.SPECIAL);
    }
    if (Walk.isShard(path.toString())) {
      shard = Optional.of(ShardWalk.of(path, kind, options));
      return shard.get().find();
    }
    return named || isWanted(path)
        ? Optional.of(Source.of(path))
        : skip(path, false, Walk.Reason.OTHER_KIND);
  }

  private boolean isWanted(Path file) {
    return kind == MediaKind.IMAGE
        ? ImageFormat.looksLikeImage(file)
        : VideoFormat.looksLikeVideo(file) || ImageFormat.isUnnamedVideo(file);
  }

  private Optional<Source> skip(Path path, boolean folder, Walk.Reason reason) {
    options.skips().accept(new Walk.Skip(path.toString(), folder, reason));
    return Optional.empty();
  }

  private Optional<Source> enter(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      Path identity = folder.toRealPath();
      if (levels.stream().noneMatch(level -> level.identity.equals(identity))) {
        levels.push(new Level(identity, entries.sorted().toList().iterator()));
      }
      return Optional.empty();
    } catch (IOException | UncheckedIOException e) {
      // Reading it as a file fails the same way, and gives the user a row with the cause.
      return Optional.of(Source.of(folder));
    }
  }

  @Override
  public void close() {
    levels.clear();
    shard.ifPresent(ShardWalk::close);
  }
}
