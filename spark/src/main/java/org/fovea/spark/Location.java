package org.fovea.spark;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIsDirectoryException;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.AccessControlException;

/**
 * A path on one of Hadoop's file systems. A path that is wrong, missing or forbidden throws {@link
 * Unopenable}. Every other failure may pass, and throws {@link IOException}.
 */
record Location(FileSystem files, Path path) {
  static Location of(String name, Configuration hadoop) throws IOException, Unopenable {
    try {
      Path path = new Path(name);
      FileSystem files = path.getFileSystem(hadoop);
      Location location = new Location(files, files.makeQualified(path));
      // This throws for a name that no local file can have.
      location.local();
      return location;
    } catch (UnsupportedFileSystemException e) {
      throw new Unopenable(String.valueOf(e.getMessage()));
    } catch (IllegalArgumentException e) {
      // So HDFS reports a name server that does not answer.
      if (e.getCause() instanceof IOException passing) {
        throw passing;
      }
      throw new Unopenable("it is not a valid path: " + e.getMessage());
    }
  }

  /** Hadoop's own reader of local files trips over names with a colon, and over stale checksums. */
  Optional<java.nio.file.Path> local() {
    return "file".equals(path.toUri().getScheme())
        ? Optional.of(new File(path.toUri().getPath()).toPath())
        : Optional.empty();
  }

  InputStream open() throws IOException, Unopenable {
    Optional<java.nio.file.Path> local = local();
    try {
      if (local.filter(Files::isDirectory).isPresent()) {
        throw new Unopenable("it is a folder");
      }
      return local.isPresent() ? Files.newInputStream(local.get()) : files.open(path);
    } catch (NoSuchFileException | ParentNotDirectoryException e) {
      throw new Unopenable("no such file or folder");
    } catch (AccessDeniedException | AccessControlException e) {
      throw new Unopenable("permission denied");
    } catch (FileNotFoundException | PathIsDirectoryException e) {
      throw new Unopenable(String.valueOf(e.getMessage()));
    } catch (FileSystemException e) {
      // A loop of links, a name that is too long, a file in the place of a folder.
      if (String.valueOf(e.getReason()).matches("(Too many levels|File name too|Not a dir).*")) {
        throw new Unopenable(String.valueOf(e.getReason()));
      }
      throw e;
    }
  }
}
