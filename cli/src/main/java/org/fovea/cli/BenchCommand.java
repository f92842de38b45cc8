package org.fovea.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Source;
import org.fovea.bench.Corpus;
import org.fovea.bench.Harness;
import org.fovea.bench.Load;
import org.fovea.bench.Machine;
import org.fovea.bench.Timings;
import org.fovea.bench.Workload;
import org.fovea.cli.output.Format;
import org.fovea.cli.output.RowWriter;
import org.fovea.image.ImageFormat;
import org.fovea.image.SizeGate;
import org.fovea.metric.fsi.Fsi;
import org.fovea.pipeline.LocalEngine;
import org.fovea.text.Names;
import org.fovea.text.Row;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fovea bench}. */
@Command(
    description = "Times the code that score runs: latency percentiles, throughput and stages.")
final class BenchCommand implements Callable<Integer> {
  private static final String YARDSTICK = "brisque";

  private final Terminal terminal;

  @Parameters(
      paramLabel = "PATH",
      description = "Images and folders (default: a generated picture).")
  private List<String> paths = new ArrayList<>();

  @Option(
      names = {"-m", "--metric"},
      split = ",",
      paramLabel = "METRIC",
      description = "Any metric (default: fused), or brisque: OpenCV's, as a yardstick.")
  private List<String> metrics = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "Time a model from \"fovea train\" too.")
  private List<Path> models = new ArrayList<>();

  @Option(
      names = "--size",
      split = ",",
      paramLabel = "WxH",
      description = "Scale the images to each of these (default: their own size, or 1920x1080).")
  private List<String> sizes = new ArrayList<>();

  @Option(
      names = "--backend",
      split = ",",
      paramLabel = "NAME",
      defaultValue = "auto",
      description = "Each of these: auto (default), cuda, vector or reference.")
  private List<BackendChoice> backends;

  @Option(
      names = "--threads",
      split = ",",
      paramLabel = "N",
      description = "Each of these counts of requests at once (default: one for each core).")
  private List<Integer> threads = new ArrayList<>();

  @Option(
      names = "--rate",
      paramLabel = "N",
      description = "Offer N images a second, and count the time that each waits.")
  private @Nullable Double rate;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "How long to time each row (default: 5).")
  private double seconds = 5;

  @Option(
      names = "--warmup",
      paramLabel = "S",
      description = "How long to warm each row up (default: until the JIT is quiet).")
  private @Nullable Double warmUp;

  @Option(names = "--no-decode", description = "Start from pixels, leaving decoding out.")
  private boolean decoded;

  @Mixin private OutputFlags output;
  @Mixin private SetupFlags setup;

  /** A metric's name, and how to run it on an engine. */
  private record Subject(String name, Function<LocalEngine, Workload> workload) {}

  BenchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    EngineOptions options = setup.options();
    SizeGate gate = SizeGate.upTo(options.maxMegapixels());
    List<Subject> subjects = subjects(gate);
    List<Load> loads =
        (threads.isEmpty() ? List.of(options.threads()) : threads)
            .stream()
                .map(
                    count ->
                        new Load(
                            options.withThreads(count).threads(),
                            optional(rate),
                            optional(warmUp),
                            seconds))
                .toList();
    List<Corpus> corpora = corpora(gate);
    if (output.format() == Format.TABLE) {
      terminal.say(Machine.describe());
    }
    try (RowWriter rows = output.open(terminal, 0)) {
      for (BackendChoice backend : backends) {
        for (Load load : loads) {
          try (LocalEngine engine =
              new LocalEngine(options.withBackend(backend).withThreads(load.threads()))) {
            corpora.forEach(
                corpus -> subjects.forEach(subject -> time(engine, subject, corpus, load, rows)));
          }
        }
      }
    }
    return terminal.exitCode();
  }

  private void time(LocalEngine engine, Subject subject, Corpus corpus, Load load, RowWriter rows) {
    terminal.begin("timing " + subject.name, 0);
    try (Workload workload = subject.workload.apply(engine)) {
      Optional<Timings> timings =
          new Harness(workload, corpus.sources(), terminal::skipped).run(load);
      terminal.clear();
      if (timings.isPresent()) {
        Row row =
            new Row()
                .with("metric", subject.name)
                .with("backend", timings.get().backend())
                .with("threads", load.threads())
                .with("size", corpus.size());
        timings.get().into(row, load).with("rate", load.rate(), 3);
        if (output.format() != Format.TABLE) {
          row.with("device", engine.device()).with("machine", Machine.describe());
        }
        rows.write(List.of(row));
      }
    }
  }

  private List<Subject> subjects(SizeGate gate) {
    List<Subject> subjects = new ArrayList<>();
    for (String name :
        metrics.isEmpty() && models.isEmpty() ? List.of(Metric.FUSED.toString()) : metrics) {
      if (name.equalsIgnoreCase(YARDSTICK)) {
        subjects.add(new Subject(YARDSTICK, engine -> Workload.brisque(gate)));
      } else {
        Metric metric = Names.parse(Metric.class, name);
        subjects.add(
            new Subject(
                metric.toString(),
                engine ->
                    Workload.of(
                        engine,
                        metric == Metric.FSI
                            ? Fsi.task(FsiOptions.DEFAULT)
                            : engine.scoring(Model.shipped(metric)))));
      }
    }
    models.stream()
        .map(Model::load)
        .forEach(
            model ->
                subjects.add(
                    new Subject(model.id(), engine -> Workload.of(engine, engine.scoring(model)))));
    return subjects;
  }

  private List<Corpus> corpora(SizeGate gate) {
    List<Corpus.Size> wanted = sizes.stream().map(Corpus.Size::parse).toList();
    if (paths.isEmpty()) {
      return (wanted.isEmpty() ? List.of(Corpus.Size.FULL_HD) : wanted)
          .stream().map(size -> Corpus.generated(size, decoded, gate)).toList();
    }
    List<Source> files =
        StreamSupport.stream(
                new Inputs(paths, terminal.in, ImageFormat::looksLikeImage).spliterator(), false)
            .limit(Corpus.MOST)
            .toList();
    return (wanted.isEmpty()
            ? Stream.of(Optional.<Corpus.Size>empty())
            : wanted.stream().map(Optional::of))
        .map(size -> Corpus.of(files, size, decoded, gate, terminal::skipped))
        .toList();
  }

  private static OptionalDouble optional(@Nullable Double value) {
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
