package org.fovea.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.fovea.FoveaException;
import org.fovea.cli.output.Format;
import org.fovea.cli.output.RowWriter;
import org.fovea.image.ImageFormat;
import org.fovea.models.file.AtomicFile;
import org.fovea.text.Row;
import org.fovea.video.VideoFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where rows go, and in what form. */
final class OutputFlags {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table, csv or jsonl (default: by the name after -o, or else table).")
  private @Nullable Format format;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write the rows here.")
  private @Nullable Path file;

  Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  Format format() {
    return format != null ? format : file().map(Format::of).orElse(Format.TABLE);
  }

  /** Opens the output, keeping the first {@code keep} bytes of a file. */
  RowWriter open(Terminal terminal, long keep) {
    return file == null
        ? RowWriter.to(terminal.out, format())
        : RowWriter.to(checked(file), format(), keep);
  }

  /** Writes all the rows of a command at once. */
  void write(Terminal terminal, List<Row> rows) {
    terminal.clear();
    try (RowWriter writer = open(terminal, 0)) {
      writer.write(rows);
    }
  }

  /** A file that text may go to. "-o *.jpg" is an easy slip, and must not cost a photograph. */
  static Path checked(Path file) {
    if (Files.isRegularFile(file)
        && (ImageFormat.looksLikeImage(file) || VideoFormat.looksLikeVideo(file))) {
      throw new FoveaException("will not overwrite the picture or video " + file);
    }
    return writable(file);
  }

  /** Finds out before a long job, and not after it, that its result has nowhere to go. */
  static Path writable(Path file) {
    Path folder = file.toAbsolutePath().getParent();
    if (Files.isDirectory(file) || folder == null || !Files.isDirectory(folder)) {
      throw new FoveaException(
          "cannot write "
              + file
              + ": "
              + (Files.isDirectory(file) ? "it is a folder" : "its folder does not exist"));
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new FoveaException("cannot write " + file + ": permission denied");
    }
    return file;
  }

  static void requireDistinct(Optional<Path> one, Optional<Path> other) {
    Function<Path, Path> whole = path -> path.toAbsolutePath().normalize();
    if (one.isPresent() && one.map(whole).equals(other.map(whole))) {
      throw new FoveaException(one.get() + " is named twice, and would be overwritten");
    }
  }

  /** Replaces a file in one step. */
  static void save(Path file, byte[] content) {
    try {
      AtomicFile.write(file, content);
    } catch (IOException e) {
      throw RowWriter.cannotWrite(file, e);
    }
  }
}
