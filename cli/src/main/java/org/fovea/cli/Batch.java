package org.fovea.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Result;
import org.fovea.ScoreOptions;
import org.fovea.Source;
import org.fovea.cli.output.BatchOutput;
import org.fovea.cli.output.EarlierRun;
import org.fovea.cli.output.Format;
import org.fovea.cli.output.ResultFile;
import org.fovea.cli.output.Stamps;
import org.fovea.rows.Column;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Writes the results of a batch of images as rows, with progress and, if asked, from where a run
 * broke.
 */
final class Batch {
  @Mixin private WalkFlags walk;
  @Mixin private OutputFlags output;

  @Option(
      names = "--resume",
      description = "Go on with -o FILE, keeping the rows whose inputs have not changed.")
  private boolean resume;

  /**
   * What to do with each image.
   *
   * @param models the name of what gives each of an image's results
   * @param run a batch call of the engine
   * @param columns of the row of one result
   * @param restore the value of a result from its row's score, for a resumed run
   * @param observer sees each image's results, those of a resumed run too, and says whether they
   *     fall under the gate
   * @param context for the name of an input, what its rows depend on and do not say
   */
  record Job<T>(
      List<String> models,
      BiConsumer<Iterable<Source>, Consumer<Result<T>>> run,
      List<Column<Result<T>>> columns,
      Function<Double, Optional<T>> restore,
      Predicate<List<Result<T>>> observer,
      ScoreOptions options,
      UnaryOperator<String> context) {
    /** A job of one model, with no gate. */
    static <T> Job<T> of(
        String model,
        BiConsumer<Iterable<Source>, Consumer<Result<T>>> run,
        List<Column<Result<T>>> columns) {
      return new Job<>(
          List.of(model),
          run,
          columns,
          score -> Optional.empty(),
          results -> false,
          ScoreOptions.defaults(),
          name -> "");
    }

    Job<T> dependingOn(UnaryOperator<String> more) {
      return new Job<>(models, run, columns, restore, observer, options, more);
    }
  }

  /** The same batch, whose rows go to this file. */
  Batch into(Path file) {
    Batch other = new Batch();
    other.walk = walk;
    other.output = OutputFlags.jsonLines(file);
    other.resume = resume;
    return other;
  }

  boolean resumes() {
    return resume;
  }

  OutputFlags output() {
    return output;
  }

  WalkFlags walk() {
    return walk;
  }

  /** The output, for videos' signatures, which cannot be resumed. */
  OutputFlags videoOutput() {
    if (resume) {
      throw new FoveaException("--resume is for images, and for screen");
    }
    return output;
  }

  /** The models that the file to resume names, if there is one. */
  List<String> earlierModels() {
    return resume ? EarlierRun.modelsOf(resumed(), output.format()) : List.of();
  }

  private Path resumed() {
    return output.file().orElseThrow(() -> new FoveaException("--resume needs -o FILE"));
  }

  /** Runs a job after which the caller writes a report, unless that would cost a better one. */
  <T> int run(
      Terminal terminal,
      List<String> paths,
      EngineOptions options,
      Optional<Path> report,
      Job<T> job) {
    Iterable<Source> inputs = walk.images(paths, terminal, options);
    Tally tally = new Tally();
    Consumer<List<Result<T>>> count =
        results -> {
          tally.note(results.get(0).status(), results.get(0).error());
          tally.add(
              results.stream().allMatch(result -> result.error().isEmpty()),
              job.observer.test(results));
          terminal.step();
        };
    List<Column<Result<T>>> columns =
        output.format() == Format.CSV ? Column.flat(job.columns) : job.columns;
    try (BatchOutput<T> rows = open(terminal, options, job, Column.names(columns), count)) {
      Iterator<Source> needed =
          Walks.<Source, Source>expand(
                  inputs, source -> rows.needs(source.name()) ? List.of(source) : List.of())
              .iterator();
      terminal.begin("images", 0);
      if (terminal.isInteractive()) {
        walk.countAside(paths, terminal::setTotal);
      }
      List<Result<T>> results = new ArrayList<>();
      job.run.accept(
          () -> needed,
          result -> {
            results.add(result);
            if (results.size() == job.models.size()) {
              if (output.file().isEmpty()) {
                terminal.clear();
              }
              rows.write(
                  List.copyOf(results),
                  results.stream().map(each -> Column.row(columns, each)).toList());
              results.clear();
            }
          });
      rows.finish().ifPresent(terminal::say);
      walk.passedOver().ifPresent(terminal::say);
      tally.requireAnyRead("images", List.of(rows.writer()), report);
    }
    return tally.finish(terminal, "images");
  }

  <T> int run(Terminal terminal, List<String> paths, EngineOptions options, Job<T> job) {
    return run(terminal, paths, options, Optional.empty(), job);
  }

  private <T> BatchOutput<T> open(
      Terminal terminal,
      EngineOptions options,
      Job<T> job,
      List<String> columns,
      Consumer<List<Result<T>>> count) {
    Format format = output.format();
    Optional<Path> plain =
        output.file().filter(file -> Files.isRegularFile(file) || Files.notExists(file));
    if (resume && format == Format.TABLE) {
      throw new FoveaException("--resume needs -o FILE, and --format csv or jsonl");
    }
    if (resume && plain.isEmpty()) {
      throw new FoveaException("cannot resume " + resumed() + ": it is not a plain file");
    }
    if (plain.isEmpty() || format == Format.TABLE) {
      return new BatchOutput.Plain<>(output.hold(terminal), count);
    }
    String precision = options.halfPrecision() ? "half precision" : "";
    return new ResultFile<>(
        plain.get(),
        format,
        new EarlierRun<>(format, columns, job.models, job.options, job.restore),
        new Stamps(options.cache(), plain.get(), name -> precision + job.context.apply(name)),
        resume,
        options.maxMegapixels(),
        count);
  }
}
