package org.fovea.cli.output;

import java.nio.file.Path;
import org.fovea.image.FileWalk;

/** How rows are written. */
public enum Format {
  /** Aligned columns, for people. */
  TABLE,
  CSV,
  /** One JSON object on each line. */
  JSONL;

  /** The format that a file's name suggests. */
  public static Format of(Path file) {
    return switch (FileWalk.extension(file)) {
      case "jsonl", "json", "ndjson" -> JSONL;
      case "txt" -> TABLE;
      default -> CSV;
    };
  }
}
