package org.fovea.cli;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import org.fovea.cli.output.Format;
import org.fovea.cli.output.RowWriter;
import org.fovea.image.FileWalk;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The file that gets a row for each frame. */
final class FramesFlag {
  @Option(
      names = "--frames",
      paramLabel = "FILE",
      description =
          "Stream a row for each frame here: CSV, or JSON lines if its name ends in .jsonl.")
  private @Nullable Path file;

  Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  RowWriter open(OutputFlags output) {
    if (file == null) {
      return RowWriter.to(OutputStream.nullOutputStream(), Format.CSV);
    }
    OutputFlags.requireDistinct(file(), output.file());
    Format format =
        FileWalk.extension(file).isEmpty() && output.format() == Format.JSONL
            ? Format.JSONL
            : Format.of(file);
    return RowWriter.to(OutputFlags.checked(file), format, 0);
  }
}
