package org.fovea.cli;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.StreamSupport;
import org.fovea.FoveaException;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.cli.output.EarlierRun;
import org.fovea.cli.output.RowWriter;
import org.fovea.image.ImageFormat;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.StageClock;
import org.fovea.pipeline.Task;
import org.fovea.text.Row;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Runs images through the engine into rows, with progress and, if asked, from where a run broke.
 */
final class Batch {
  @Mixin private OutputFlags output;

  @Option(
      names = "--resume",
      description = "Go on with an interrupted -o FILE, keeping its finished rows.")
  private boolean resume;

  /**
   * What to do with each image.
   *
   * @param refine further work on each result, done on the workers
   * @param toRow the row of one result
   * @param isLow whether a row falls under the gate
   * @param observer sees every input's rows, those of a resumed run too
   */
  record Job<T>(
      List<Task<T>> tasks,
      UnaryOperator<Result<T>> refine,
      Function<Result<T>, Row> toRow,
      Predicate<Row> isLow,
      Consumer<List<Row>> observer) {
    static <T> Job<T> of(Task<T> task, Function<Result<T>, Row> toRow) {
      return new Job<>(List.of(task), result -> result, toRow, row -> false, rows -> {});
    }

    Job<T> refinedBy(UnaryOperator<Result<T>> work) {
      return new Job<>(tasks, work, toRow, isLow, observer);
    }
  }

  OutputFlags output() {
    return output;
  }

  /** The output, for work on videos, which cannot be resumed. */
  OutputFlags videoOutput() {
    if (resume) {
      throw new FoveaException("--resume is for images");
    }
    return output;
  }

  <T> int run(Terminal terminal, LocalEngine engine, List<String> paths, Job<T> job) {
    Inputs inputs = new Inputs(paths, terminal.in, ImageFormat::looksLikeImage);
    Tally tally = new Tally();
    Consumer<List<Row>> count =
        job.observer.andThen(
            rows ->
                tally.add(
                    rows.stream().allMatch(row -> row.text("status").equals(Status.OK.toString())),
                    rows.stream().anyMatch(job.isLow)));
    Row blank =
        job.toRow.apply(
            new Result<>(
                "",
                job.tasks.get(0).metric(),
                Optional.empty(),
                Status.UNREADABLE,
                "",
                0,
                0,
                "",
                ""));
    EarlierRun earlier =
        new EarlierRun(
            List.copyOf(blank.cells().keySet()), job.tasks.stream().map(Task::model).toList());
    if (resume) {
      earlier.read(
          output.file().orElseThrow(() -> new FoveaException("--resume needs -o FILE")),
          output.format(),
          count);
    }
    try (RowWriter writer = output.open(terminal, earlier.length())) {
      showProgress(terminal, inputs, tally.inputs());
      engine
          .workers()
          .<Source, List<Row>>map(
              () ->
                  StreamSupport.stream(inputs.spliterator(), false)
                      .filter(source -> !earlier.skip(source.name()))
                      .iterator(),
              source ->
                  engine.analyzer().analyse(source, job.tasks, new StageClock()).stream()
                      .map(job.refine)
                      .map(job.toRow)
                      .toList(),
              rows -> {
                if (output.file().isEmpty()) {
                  terminal.clear();
                }
                writer.write(rows);
                count.accept(rows);
                terminal.step();
              });
    }
    return tally.finish(terminal, "images");
  }

  /** The total comes from a second walk on the side, so that scoring starts at once. */
  private static void showProgress(Terminal terminal, Inputs inputs, long finished) {
    terminal.begin("images", 0);
    if (terminal.isInteractive() && !inputs.readsStandardInput()) {
      Thread counter =
          new Thread(
              () ->
                  terminal.setTotal(
                      StreamSupport.stream(inputs.spliterator(), false).count() - finished));
      counter.setDaemon(true);
      counter.start();
    }
  }
}
