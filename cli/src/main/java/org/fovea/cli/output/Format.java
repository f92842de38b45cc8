package org.fovea.cli.output;

import java.nio.file.Path;
import java.util.Locale;

/** How rows are written. */
public enum Format {
  /** Aligned columns, for people. */
  TABLE,
  CSV,
  /** One JSON object on each line. */
  JSONL;

  /** The format that a file's name suggests. */
  public static Format of(Path file) {
    return switch (extension(file)) {
      case "jsonl", "json", "ndjson" -> JSONL;
      case "txt" -> TABLE;
      default -> CSV;
    };
  }

  /** The part of a file's name after its last dot, in lower case; empty if there is none. */
  public static String extension(Path file) {
    return String.valueOf(file.getFileName())
        .replaceFirst("(?s)^(.*\\.|.*$)", "")
        .toLowerCase(Locale.ROOT);
  }
}
