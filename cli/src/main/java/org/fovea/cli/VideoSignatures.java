package org.fovea.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fovea.FoveaException;
import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.Source;
import org.fovea.cli.output.RowWriter;
import org.fovea.metric.fsi.Fsi;
import org.fovea.pipeline.LocalEngine;
import org.fovea.text.Row;
import org.fovea.text.Rows;
import org.fovea.video.Monitoring;
import org.fovea.video.Signing;
import org.fovea.video.VideoSignature;
import org.jspecify.annotations.Nullable;

/** What {@code signature} and {@code compare} do when they are given video. */
record VideoSignatures(Terminal terminal, LocalEngine engine, OutputFlags output) {
  /** Writes one video's signature file, to -o or to standard output. */
  int sign(Source video, FsiOptions options) {
    output.file().ifPresent(OutputFlags::checked);
    terminal.begin("frames of " + video.name(), 0);
    String error;
    try (LateOutput file = new LateOutput()) {
      error = Signing.write(engine, video, options, file);
    }
    terminal.clear();
    if (!error.isEmpty()) {
      terminal.say(error);
    }
    return error.isEmpty() ? ExitCode.OK : ExitCode.SOME_NOT_SCORED;
  }

  /** Opens the output at its first line, so that a bad video does not wipe an earlier file. */
  private final class LateOutput implements Consumer<String>, AutoCloseable {
    private @Nullable RowWriter writer;

    @Override
    public void accept(String line) {
      if (writer == null) {
        writer = output.open(terminal, 0);
      }
      writer.write(line);
      terminal.step();
    }

    @Override
    public void close() {
      Optional.ofNullable(writer).ifPresent(RowWriter::close);
    }
  }

  /** The signatures of an original, from their file or from the video itself. */
  VideoSignature original(String reference, FsiFlags fsi) {
    Path file = Inputs.toPath(reference);
    if (!Videos.isFile(reference)) {
      VideoSignature stored = VideoSignature.read(file);
      if (!fsi.over(stored.options()).equals(stored.options())) {
        throw new FoveaException(
            file
                + " was signed as "
                + Fsi.describe(stored.options())
                + "; leave out the options that differ");
      }
      return stored;
    }
    StringBuilder text = new StringBuilder();
    String error = Signing.write(engine, Source.of(file), fsi.options(), text::append);
    try {
      if (error.isEmpty()) {
        return VideoSignature.parse(text.toString());
      }
      throw new IOException(error);
    } catch (IOException e) {
      throw new FoveaException("cannot use the reference " + e.getMessage(), e);
    }
  }

  int compare(VideoSignature original, List<String> copies, FramesFlag framesFlag) {
    Tally tally = new Tally();
    try (RowWriter frames = framesFlag.open(output);
        RowWriter videos = output.open(terminal, 0)) {
      for (Source copy : Videos.of(copies, terminal.in)) {
        terminal.begin("frames of " + copy.name(), original.times().length);
        Row row =
            Monitoring.compare(
                engine,
                copy,
                original,
                frame -> {
                  frames.write(
                      List.of(
                          Rows.frame(copy.name(), frame.moment().index(), frame.moment().time())
                              .with("score", frame.distance(), Rows.decimals(Metric.FSI))));
                  terminal.step();
                });
        terminal.clear();
        videos.write(List.of(row));
        tally.add(row.text("error").isEmpty(), false);
      }
    }
    return tally.finish(terminal, "videos");
  }
}
