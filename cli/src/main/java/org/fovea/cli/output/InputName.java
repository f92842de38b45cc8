package org.fovea.cli.output;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.fovea.Walk;
import org.fovea.files.FileNames;

/**
 * Where the {@code path} of a row leads.
 *
 * @param file the file itself, or the shard that holds it
 * @param member its name in that shard, or empty
 */
public record InputName(Path file, String member) {
  /** What rows call a shard that comes on standard input. */
  public static final String PIPED_SHARD = "stdin";

  private static final String INSIDE = "!/";

  public static InputName of(String path) {
    for (int at = path.indexOf(INSIDE); at >= 0; at = path.indexOf(INSIDE, at + 1)) {
      String shard = path.substring(0, at);
      if (Walk.isShard(shard) && !Files.isDirectory(toPath(shard + "!"))) {
        return new InputName(toPath(shard), path.substring(at + INSIDE.length()));
      }
    }
    return new InputName(toPath(path), "");
  }

  /** A name that this system cannot spell becomes one that it can, and is reported as missing. */
  public static Path toPath(String name) {
    try {
      return FileNames.parsed(name);
    } catch (InvalidPathException e) {
      return Path.of(name.replaceAll("[^\\w./ -]", "_"));
    }
  }
}
