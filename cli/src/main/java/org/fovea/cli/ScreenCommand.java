package org.fovea.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.Fault;
import org.fovea.FoveaException;
import org.fovea.FrameResult;
import org.fovea.Model;
import org.fovea.OutputRow;
import org.fovea.ScreenOptions;
import org.fovea.Source;
import org.fovea.VideoResult;
import org.fovea.cli.output.BatchOutput;
import org.fovea.cli.output.Format;
import org.fovea.cli.output.Journal;
import org.fovea.cli.output.RowWriter;
import org.fovea.cli.output.Stretches;
import org.fovea.cli.report.VideoPictures;
import org.fovea.cli.report.VideoReport;
import org.fovea.host.Machine;
import org.fovea.options.Options;
import org.fovea.rows.Column;
import org.fovea.rows.VideoColumns;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fovea screen}. */
@Command(description = "Scores videos frame by frame, and says where they are bad and why.")
final class ScreenCommand implements Callable<Integer> {
  private final Terminal terminal;
  private final MixedSizes sizes = new MixedSizes();

  @Parameters(
      arity = "1..*",
      paramLabel = "VIDEO",
      description = "Files, folders and shards; - reads a video, or paths, from standard input.")
  private List<String> paths;

  @Mixin private ModelFlags modelFlags;
  @Mixin private final Flags<ScreenOptions> screening = new Flags<>(Options.SCREENING);
  @Mixin private GateFlag gate;

  @Option(
      names = "--gate",
      paramLabel = "min|p5|mean",
      description = "What --min-score tests (default: min).")
  private Tested tested = Tested.MIN;

  @Mixin private FaultGate faultGate;
  @Mixin private WalkFlags walk;
  @Mixin private OutputFlags output;

  @Option(
      names = "--resume",
      description =
          "Go on with -o FILE and the other outputs, without screening unchanged videos again.")
  private boolean resume;

  @Mixin private FramesFlag framesFlag;
  @Mixin private ListFlags lists;
  @Mixin private ReportFlag reportFlag;
  @Mixin private final Flags<EngineOptions> engineFlags = new Flags<>(Options.ENGINE);

  private enum Tested {
    MIN,
    P5,
    MEAN
  }

  ScreenCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Model model = modelFlags.single("screen", engineFlags.options());
    gate.check(List.of(model));
    Set<Fault> fatal = faultGate.kinds();
    framesFlag.file().ifPresent(Format::of);
    Stream.of(lists.segments(), lists.shots())
        .forEach(file -> file.filter(own -> !Stretches.isEdl(own)).ifPresent(Format::of));
    Optional<VideoReport> report =
        reportFlag.isWanted() ? Optional.of(new VideoReport(model)) : Optional.empty();
    ScreenOptions options =
        screening
            .options()
            .withThumbnails(report.isPresent())
            .withBestFrames(lists.export().isPresent());
    Optional<Journal> journal = journal(model);
    Tally tally = new Tally();
    try (Engine engine = Engine.open(engineFlags.options())) {
      // A missing backbone is told before any file is made.
      engine.featureNames(model);
      Iterable<Source> inputs = walk.videos(paths, terminal);
      Optional<Export> export = lists.export().map(Export::new);
      try (RowWriter frames = framesFlag.open(output);
          RowWriter segments = FramesFlag.open(lists.segments(), output);
          RowWriter shots = FramesFlag.open(lists.shots(), output);
          RowWriter videos = output.hold(terminal)) {
        List<RowWriter> writers = List.of(videos, frames, segments, shots);
        Stretches segmentList =
            new Stretches(segments, lists.segments()).begin(columns(VideoColumns.SEGMENT));
        Stretches shotList =
            new Stretches(shots, lists.shots())
                .begin(columns(VideoColumns.SHOT, "image", "transition"));
        for (Source source : inputs) {
          Consumer<FrameResult> eachFrame =
              frame -> {
                frames.release();
                frames.write(List.of(VideoColumns.part(source.name(), VideoColumns.FRAME, frame)));
                report.ifPresent(page -> page.frame(frame));
              };
          Journal.Screener screener =
              consumer -> {
                Findings findings =
                    new Findings(
                        source.name(),
                        terminal,
                        export,
                        new VideoPictures(model.range()),
                        consumer);
                return findings.with(engine.screen(source, model, options, findings));
              };
          Journal.Entry found =
              journal
                  .filter(any -> !source.name().equals(Inputs.STANDARD_INPUT))
                  .map(kept -> kept.of(source.name(), eachFrame, screener))
                  .orElseGet(() -> screener.apply(eachFrame));
          // A shard's member holds a temporary file, even if it was not screened.
          if (source instanceof Source.Streamed member) {
            IOUtils.closeQuietly(member.stream());
          }
          VideoResult result = found.result();
          tally.note(result.status(), result.error());
          if (BatchOutput.wasRead(result.status())) {
            writers.forEach(RowWriter::release);
          }
          terminal.clear();
          segmentList.add(
              result,
              result.segments().stream()
                  .map(each -> VideoColumns.part(result.path(), VideoColumns.SEGMENT, each))
                  .toList());
          shotList.add(result, found.shots().stream().map(each -> row(result, each)).toList());
          videos.write(List.of(Column.row(VideoColumns.VIDEO, result)));
          judge(result, found.unscored(), fatal, tally);
          result.mean().ifPresent(mean -> sizes.saw(result.width(), result.height()));
          report.ifPresent(page -> page.add(result, found.pictures()));
        }
        walk.passedOver().ifPresent(terminal::say);
        tally.requireAnyRead("videos", writers, reportFlag.file());
      }
    }
    sizes.advice(options.view()).ifPresent(terminal::say);
    report.ifPresent(page -> reportFlag.save(page.html(notes(options))));
    return tally.finish(terminal, "videos");
  }

  private Optional<Journal> journal(Model model) {
    Optional<Path> plain =
        output.file().filter(file -> Files.isRegularFile(file) || Files.notExists(file));
    if (resume && plain.isEmpty()) {
      throw new FoveaException("--resume needs -o FILE, and a plain file");
    }
    EngineOptions engine = engineFlags.options();
    String settings =
        List.of(
                Machine.version(),
                model.id(),
                limits(),
                engine.backend(),
                engine.halfPrecision(),
                engine.maxMegapixels(),
                reportFlag.isWanted(),
                lists.export())
            .toString();
    return plain.map(
        file ->
            new Journal(
                engine.cache(),
                file,
                settings,
                reportFlag.isWanted() || framesFlag.file().isPresent(),
                resume));
  }

  private static OutputRow row(VideoResult video, Journal.ListedShot listed) {
    OutputRow row = VideoColumns.part(video.path(), VideoColumns.SHOT, listed.shot());
    return Column.fill(
        row.with("image", listed.image().orElse(null)), VideoColumns.SHOT_START, listed.shot());
  }

  private static List<String> columns(List<? extends Column<?>> own, String... last) {
    return Stream.of(List.of("path"), Column.names(own), List.of(last))
        .flatMap(List::stream)
        .toList();
  }

  private String limits() {
    return Options.SCREENING.names().stream()
        .flatMap(name -> screening.given(name).map(text -> "--" + name + " " + text).stream())
        .collect(Collectors.joining(" "));
  }

  private List<String> notes(ScreenOptions options) {
    String limits = limits();
    return Stream.of(
            Optional.of("the result is limited by " + limits).filter(any -> !limits.isEmpty()),
            sizes.advice(options.view()),
            walk.passedOver().map(summary -> "Fovea " + summary))
        .flatMap(Optional::stream)
        .toList();
  }

  /** Damage or blankness is an error too, but one that a gate was set for is that gate's. */
  private void judge(VideoResult video, long unscored, Set<Fault> fatal, Tally tally) {
    boolean unscorable = gate.isUnmeasured(video, unscored);
    if (unscorable && video.min().isPresent()) {
      terminal.say(
          video.path()
              + ": too much of it is blank to pass --min-score; "
              + unscored
              + " of its "
              + video.frames()
              + " frames have no score");
    }
    OptionalDouble score =
        switch (tested) {
          case MIN -> video.min();
          case P5 -> video.p5();
          case MEAN -> video.mean();
        };
    boolean faulty = video.hasFault(fatal);
    tally.add(
        video.error().isEmpty() || unscorable || faulty,
        unscorable || score.stream().anyMatch(gate::isLow));
    if (faulty) {
      tally.addFault();
    }
  }
}
