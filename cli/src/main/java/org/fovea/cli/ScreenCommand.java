package org.fovea.cli;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.fovea.FrameResult;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.ScreenOptions;
import org.fovea.Source;
import org.fovea.VideoResult;
import org.fovea.cli.output.RowWriter;
import org.fovea.cli.report.VideoReport;
import org.fovea.metric.TrainedModel;
import org.fovea.pipeline.LocalEngine;
import org.fovea.text.Row;
import org.fovea.text.Rows;
import org.fovea.video.Screening;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code fovea screen}. */
@Command(description = "Scores videos frame by frame, and says where they are bad and why.")
final class ScreenCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      arity = "1..*",
      paramLabel = "VIDEO",
      description = "Files and folders; - reads a video, or paths, from standard input.")
  private List<String> paths;

  @Mixin private ModelFlags modelFlags;
  @Mixin private ScreenFlags screenFlags;
  @Mixin private GateFlag gate;
  @Mixin private OutputFlags output;
  @Mixin private FramesFlag framesFlag;
  @Mixin private ReportFlag reportFlag;
  @Mixin private EngineFlags engineFlags;

  ScreenCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Model model = modelFlags.single("screen");
    ScreenOptions options = screenFlags.options();
    gate.check(List.of(model));
    Optional<VideoReport> report =
        reportFlag.check(List.of(output.file(), framesFlag.file()))
            ? Optional.of(new VideoReport((TrainedModel) model))
            : Optional.empty();
    Tally tally = new Tally();
    try (LocalEngine engine = engineFlags.open()) {
      // A missing backbone must not cost the user an earlier run's files.
      engine.extractor((TrainedModel) model);
      try (RowWriter frames = framesFlag.open(output);
          RowWriter videos = output.open(terminal, 0)) {
        for (Source source : Videos.of(paths, terminal.in)) {
          VideoResult result =
              Screening.run(
                  engine, source, model, options, new Progress(source.name(), frames, report));
          Row row = Rows.video(result);
          terminal.clear();
          videos.write(List.of(row));
          tally.add(result.error().isEmpty(), gate.isLow(row.text("min")));
          report.ifPresent(page -> page.add(result));
        }
      }
    }
    report.ifPresent(page -> reportFlag.save(page.html()));
    return tally.finish(terminal, "videos");
  }

  /** Passes one video's frames to the frames file, the report and the progress bar. */
  private final class Progress implements Screening.Observer {
    private final String name;
    private final RowWriter frames;
    private final Optional<VideoReport> report;
    private double seconds;
    private double first = Double.NaN;
    private long count;

    Progress(String name, RowWriter frames, Optional<VideoReport> report) {
      this.name = name;
      this.frames = frames;
      this.report = report;
    }

    @Override
    public void expect(double length) {
      seconds = length;
      terminal.begin("frames of " + name, 0);
    }

    @Override
    public void scored(double time, double score, Picture picture) {
      report.ifPresent(page -> page.scored(time, score, picture));
    }

    @Override
    public void frame(FrameResult frame) {
      frames.write(List.of(Rows.frame(name, frame)));
      report.ifPresent(page -> page.frame(frame));
      first = count == 0 ? frame.time() : first;
      if (frame.time() > first) {
        terminal.setTotal(Math.round(seconds * count / (frame.time() - first)));
      }
      count++;
      terminal.step();
    }
  }
}
