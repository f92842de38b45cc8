package org.fovea.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.fovea.Engine;
import org.fovea.Fault;
import org.fovea.Model;
import org.fovea.Rows;
import org.fovea.ScreenOptions;
import org.fovea.Segment;
import org.fovea.Source;
import org.fovea.VideoResult;
import org.fovea.cli.output.RowWriter;
import org.fovea.cli.report.VideoReport;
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
  @Mixin private ViewFlag viewFlag;
  @Mixin private GateFlag gate;
  @Mixin private FaultGate faultGate;
  @Mixin private WalkFlags walk;
  @Mixin private OutputFlags output;
  @Mixin private FramesFlag framesFlag;
  @Mixin private ListFlags lists;
  @Mixin private ReportFlag reportFlag;
  @Mixin private EngineFlags engineFlags;

  ScreenCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Model model = modelFlags.single("screen");
    gate.check(List.of(model));
    Set<Fault> fatal = faultGate.kinds();
    List<Optional<Path>> files =
        List.of(output.file(), framesFlag.file(), lists.segments(), lists.shots());
    for (int i = 0; i < files.size(); i++) {
      files.get(i).ifPresent(OutputFlags::checked);
      for (Optional<Path> earlier : files.subList(0, i)) {
        OutputFlags.requireDistinct(files.get(i), earlier);
      }
    }
    Optional<VideoReport> report =
        reportFlag.check(files) ? Optional.of(new VideoReport(model)) : Optional.empty();
    ScreenOptions options =
        viewFlag
            .view()
            .map(screenFlags.options()::withView)
            .orElseGet(screenFlags::options)
            .withThumbnails(report.isPresent())
            .withBestFrames(lists.export().isPresent());
    Tally tally = new Tally();
    try (Engine engine = engineFlags.open()) {
      // A missing backbone must not cost the user an earlier run's files.
      engine.featureNames(model);
      List<Optional<Path>> outputs =
          Stream.concat(files.stream(), Stream.of(reportFlag.file())).toList();
      Safeguard.requireUnread(outputs, paths);
      Iterable<Source> inputs = Safeguard.found(walk.videos(paths, terminal), "videos", outputs);
      Optional<Export> export = lists.export().map(Export::new);
      try (RowWriter frames = framesFlag.open(output);
          RowWriter segments = FramesFlag.open(lists.segments(), output);
          RowWriter shots = FramesFlag.open(lists.shots(), output);
          RowWriter videos = output.open(terminal, 0)) {
        // Sound footage gives a table with no rows, and not an empty file.
        segments.begin(Rows.segment("", new Segment(Fault.BLACK, 0, 0)));
        ScreenOutputs.Sinks sinks =
            new ScreenOutputs.Sinks(terminal, frames, shots, export, report);
        for (Source source : inputs) {
          VideoResult result =
              engine.screen(source, model, options, new ScreenOutputs(source.name(), sinks));
          terminal.clear();
          segments.write(
              result.segments().stream().map(each -> Rows.segment(result.path(), each)).toList());
          videos.write(List.of(Rows.video(result)));
          judge(result, fatal, tally);
          result.mean().ifPresent(mean -> viewFlag.saw(result.width(), result.height()));
          report.ifPresent(page -> page.add(result));
        }
      }
    }
    viewFlag.advice().ifPresent(terminal::say);
    report.ifPresent(page -> reportFlag.save(page.html(viewFlag.advice())));
    walk.finish(terminal);
    return tally.finish(terminal, "videos");
  }

  /** Damage or blankness is an error too, but one that a gate was set for is that gate's. */
  private void judge(VideoResult video, Set<Fault> fatal, Tally tally) {
    boolean unscorable = gate.isSet() && video.frames() > 0 && video.min().isEmpty();
    boolean faulty = video.hasFault(fatal);
    tally.add(
        video.error().isEmpty() || unscorable || faulty,
        unscorable || video.min().stream().anyMatch(min -> gate.isLow(video.metric(), min)));
    if (faulty) {
      tally.addFault();
    }
  }
}
