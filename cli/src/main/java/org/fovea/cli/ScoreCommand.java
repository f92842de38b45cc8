package org.fovea.cli;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.fovea.Model;
import org.fovea.cli.report.ImageReport;
import org.fovea.image.SizeGate;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.Task;
import org.fovea.text.Rows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code fovea score}. */
@Command(description = "Scores images; the shipped models give 0 to 100, and higher is better.")
final class ScoreCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "Files and folders; - reads paths from standard input.")
  private List<String> paths;

  @Mixin private ModelFlags modelFlags;

  @Mixin private GateFlag gate;
  @Mixin private ReportFlag reportFlag;
  @Mixin private Batch batch;
  @Mixin private EngineFlags engineFlags;

  ScoreCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    List<Model> models = modelFlags.models();
    gate.check(models);
    Optional<ImageReport> report =
        reportFlag.check(List.of(batch.output().file()))
            ? Optional.of(new ImageReport(models))
            : Optional.empty();
    try (LocalEngine engine = engineFlags.open()) {
      List<Task<Double>> tasks = models.stream().map(engine::scoring).toList();
      int code =
          batch.run(
              terminal,
              engine,
              paths,
              new Batch.Job<>(
                  tasks,
                  result -> result,
                  Rows::score,
                  row -> gate.isLow(row.text("score")),
                  rows -> report.ifPresent(page -> page.add(rows))));
      report.ifPresent(
          page -> reportFlag.save(page.html(SizeGate.upTo(engine.options().maxMegapixels()))));
      return code;
    }
  }
}
