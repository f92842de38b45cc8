package org.fovea.spark;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.RemoteIterator;
import org.fovea.FoveaException;

/**
 * Lists every file under some folders. Like the command line it passes over names that begin with a
 * dot; unlike Spark it keeps empty files, and names that begin with an underscore.
 */
final class Lister {
  private final SortedMap<String, Long> found = new TreeMap<>();
  private long hidden;

  private Lister() {}

  /**
   * The file or folder of this name, or else those that it matches as a glob. There must be one.
   */
  static List<Location> roots(String name, Configuration hadoop) {
    try {
      Location named = Location.of(name, hadoop);
      if (named.files().exists(named.path())) {
        return List.of(named);
      }
      FileStatus[] matches = named.files().globStatus(named.path());
      if (matches == null || matches.length == 0) {
        throw new Unopenable("no such file or folder");
      }
      return Stream.of(matches).map(each -> new Location(named.files(), each.getPath())).toList();
    } catch (IOException | Unopenable e) {
      throw new FoveaException("cannot list " + name + ": " + e.getMessage(), e);
    }
  }

  /** Each file's path and length. */
  static SortedMap<String, Long> list(String name, Configuration hadoop) {
    Lister lister = new Lister();
    try {
      for (Location root : roots(name, hadoop)) {
        Optional<Path> local = root.local();
        if (local.isPresent()) {
          lister.addLocal(local.get());
        } else {
          lister.addRemote(root);
        }
      }
    } catch (IOException e) {
      throw new FoveaException("cannot list " + name + ": " + e, e);
    }
    if (lister.hidden > 0) {
      System.getLogger("org.fovea")
          .log(Level.WARNING, name + ": passed over names that begin with a dot: " + lister.hidden);
    }
    return lister.found;
  }

  /** An object store gives a whole tree in far fewer calls than a folder at a time. */
  private void addRemote(Location root) throws IOException {
    int start = root.path().toUri().getPath().replaceFirst("/$", "").length();
    RemoteIterator<LocatedFileStatus> files = root.files().listFiles(root.path(), true);
    while (files.hasNext()) {
      FileStatus file = files.next();
      if (file.getPath().toUri().getPath().indexOf("/.", start) >= 0) {
        hidden++;
      } else {
        found.put(file.getPath().toString(), file.getLen());
      }
    }
  }

  /** Hadoop would drop broken links, go round loops of them, and list pipes. */
  private void addLocal(Path root) throws IOException {
    Files.walkFileTree(
        root,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes unused) {
            return passesOver(folder) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            return attributes.isOther() ? FileVisitResult.CONTINUE : add(file, attributes.size());
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            if (e instanceof FileSystemLoopException) {
              return FileVisitResult.CONTINUE;
            }
            // Opening it fails the same way, and gives a row with the cause.
            if (e instanceof AccessDeniedException || e instanceof NoSuchFileException) {
              return add(file, 0);
            }
            throw e;
          }

          private FileVisitResult add(Path file, long length) {
            if (!passesOver(file)) {
              found.put(
                  new org.apache.hadoop.fs.Path("file", null, file.toUri().getPath()).toString(),
                  length);
            }
            return FileVisitResult.CONTINUE;
          }

          private boolean passesOver(Path path) {
            boolean dotted =
                !path.equals(root) && String.valueOf(path.getFileName()).startsWith(".");
            hidden += dotted ? 1 : 0;
            return dotted;
          }
        });
  }
}
