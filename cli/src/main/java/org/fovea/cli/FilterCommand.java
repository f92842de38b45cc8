package org.fovea.cli;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.fovea.Culling;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.Filter;
import org.fovea.FoveaException;
import org.fovea.Model;
import org.fovea.OutputRow;
import org.fovea.Result;
import org.fovea.ScoreOptions;
import org.fovea.Status;
import org.fovea.cli.output.BatchOutput;
import org.fovea.cli.output.CleanCopy;
import org.fovea.cli.output.Format;
import org.fovea.cli.output.KeepList;
import org.fovea.cli.output.RowWriter;
import org.fovea.cli.output.Stamps;
import org.fovea.options.Options;
import org.fovea.rows.Column;
import org.fovea.rows.ImageColumns;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fovea filter}. It scores into a file of rows, and then decides from that file. */
@Command(
    description =
        "Chooses the pictures of a data set to keep, and lists or copies them. Inputs are never changed.")
final class FilterCommand implements Callable<Integer> {
  private static final int ROWS_AT_ONCE = 256;

  private final Terminal terminal;

  @Parameters(
      paramLabel = "PATH",
      description = "Files, folders and shards; - reads paths, or a tar, from standard input.")
  private List<String> paths = new ArrayList<>();

  @Mixin private RuleFlags rules;

  @Option(
      names = "--scores",
      paramLabel = "FILE",
      description = "Decide by these rows of an earlier score or filter, and score nothing.")
  private @Nullable Path scores;

  @Option(
      names = "--kept",
      paramLabel = "FILE",
      description = "Write the paths that are kept here.")
  private @Nullable Path keepList;

  @Option(
      names = "--to",
      paramLabel = "FOLDER",
      description = "Copy what is kept into this new folder, with a shard for each shard.")
  private @Nullable Path folder;

  @Mixin private ModelFlags modelFlags;
  @Mixin private final Flags<ScoreOptions> scoring = new Flags<>(Options.SCORING.only("view"));
  @Mixin private Batch batch;
  @Mixin private final Flags<EngineOptions> engineFlags = new Flags<>(Options.ENGINE);

  FilterCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() throws IOException {
    Filter filter = rules.filter();
    batch.output().requireNamed();
    List<Path> inputs = paths.stream().map(Inputs::toPath).toList();
    try (CleanCopy copy = folder == null ? null : new CleanCopy(folder, inputs)) {
      return run(filter, inputs, Optional.ofNullable(copy));
    }
  }

  private int run(Filter filter, List<Path> inputs, Optional<CleanCopy> copy) throws IOException {
    if (scores != null) {
      if (batch.resumes()
          || paths.contains(Inputs.STANDARD_INPUT)
          || !batch.walk().excludes().isEmpty()
          || !Files.isRegularFile(scores)) {
        throw new FoveaException(
            "--scores needs a file of rows, and goes with none of --resume, --exclude and -");
      }
      return decide(new ScoredInputs(scores, inputs, modelFlags::allows), filter, copy);
    }
    if (paths.isEmpty()) {
      throw new FoveaException("filter needs a PATH, or --scores FILE");
    }
    Optional<Path> output =
        batch
            .output()
            .file()
            .or(() -> Optional.ofNullable(keepList))
            .or(() -> Optional.ofNullable(folder));
    if (output.isEmpty() && batch.resumes()) {
      throw new FoveaException("--resume needs -o, --kept or --to");
    }
    Optional<Path> lasting =
        output
            .map(file -> Stamps.noteOn(file, engineFlags.options().cache(), ".jsonl"))
            .filter(FilterCommand::canBeMade);
    Path rows = lasting.isPresent() ? lasting.get() : Files.createTempFile("fovea", ".jsonl");
    try {
      if (!batch.resumes()) {
        Files.deleteIfExists(rows);
      }
      boolean recorded = copy.isPresent() && paths.contains(Inputs.STANDARD_INPUT);
      if (recorded) {
        terminal.in = copy.orElseThrow().recording(terminal.in);
      }
      score(rows);
      if (recorded) {
        terminal.in.transferTo(OutputStream.nullOutputStream());
      }
      return decide(new ScoredInputs(rows, List.of(), any -> true), filter, copy);
    } finally {
      if (lasting.isEmpty()) {
        Files.deleteIfExists(rows);
      }
    }
  }

  private static boolean canBeMade(Path file) {
    File parent = file.resolveSibling("").toFile();
    return parent.mkdirs() || parent.canWrite();
  }

  /** Rows get all that any rule needs, so that they serve for {@code --scores} later. */
  private void score(Path rows) {
    List<Model> models = List.of(modelFlags.single("filter", engineFlags.options()));
    rules.check(models.get(0).id(), Optional.of(models.get(0)));
    ScoreOptions options = scoring.options().withExplain(true).withHash(true);
    try (Engine engine = Engine.open(engineFlags.options())) {
      batch
          .into(rows)
          .run(
              terminal,
              paths,
              engineFlags.options(),
              new Batch.Job<>(
                  List.of(models.get(0).id()),
                  (sources, consumer) -> engine.scoreAll(sources, models, options, consumer),
                  ImageColumns.under(options),
                  Optional::of,
                  results -> false,
                  options,
                  name -> ""));
    }
  }

  private int decide(ScoredInputs rows, Filter filter, Optional<CleanCopy> copy) {
    Culling culling = filter.cull();
    Set<Status> statuses = EnumSet.noneOf(Status.class);
    MixedSizes sizes = new MixedSizes();
    rows.each(
        result -> {
          if (statuses.isEmpty()) {
            requireSuitable(result);
          }
          statuses.add(result.status());
          result
              .value()
              .filter(any -> result.view().isEmpty())
              .ifPresent(any -> sizes.saw(result.width(), result.height()));
          culling.add(result);
        });
    if (statuses.stream().noneMatch(BatchOutput::wasRead)) {
      rows.each(result -> terminal.say(result.error()));
      throw new Tally.NothingRead("read no images, so nothing was written");
    }
    List<Culling.Decision> decisions = culling.decisions();
    if (scores != null) {
      rows.requireCurrent(decisions);
    }
    write(rows, decisions.iterator());
    if (keepList != null) {
      KeepList.write(
          keepList,
          decisions.stream().filter(Culling.Decision::kept).map(Culling.Decision::path).toList(),
          engineFlags.options().cache());
    }
    copy.ifPresent(
        to -> {
          terminal.begin("copying", decisions.size());
          to.write(decisions, terminal::step);
        });
    sizes.advice(Optional.empty()).ifPresent(terminal::say);
    terminal.say(summary(decisions));
    return statuses.equals(Set.of(Status.OK)) ? ExitCode.OK : ExitCode.SOME_NOT_SCORED;
  }

  private void requireSuitable(Result<Double> first) {
    if (scores == null) {
      return;
    }
    rules.check(first.model(), modelFlags.known(first.model()));
    if (scoring.options().view().isPresent() && !scoring.options().view().equals(first.view())) {
      throw new FoveaException(scores + " was not scored with this --view");
    }
  }

  private void write(ScoredInputs rows, Iterator<Culling.Decision> decisions) {
    boolean csv = batch.output().format() == Format.CSV;

    List<Column<Result<Double>>> columns = new ArrayList<>();
    List<OutputRow> waiting = new ArrayList<>();
    terminal.clear();
    try (RowWriter writer = batch.output().hold(terminal)) {
      writer.release();
      rows.each(
          result -> {
            if (columns.isEmpty()) {
              columns.addAll(
                  csv ? Column.flat(ImageColumns.like(result)) : ImageColumns.like(result));
            }
            waiting.add(
                Column.fill(Column.row(columns, result), ImageColumns.DECISION, decisions.next()));
            if (waiting.size() == ROWS_AT_ONCE || !decisions.hasNext()) {
              writer.write(waiting);
              waiting.clear();
            }
          });
    }
  }

  private static String summary(List<Culling.Decision> decisions) {
    Map<String, Long> counts =
        decisions.stream()
            .collect(
                Collectors.groupingBy(
                    Culling.Decision::reason, TreeMap::new, Collectors.counting()));
    String dropped =
        counts.entrySet().stream()
            .filter(count -> !count.getKey().isEmpty())
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", "));
    return "kept "
        + counts.getOrDefault("", 0L)
        + " of "
        + decisions.size()
        + (dropped.isEmpty() ? "" : "; dropped " + dropped);
  }
}
