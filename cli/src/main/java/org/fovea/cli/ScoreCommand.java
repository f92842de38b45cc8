package org.fovea.cli;

import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.Callable;
import org.fovea.Model;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.Task;
import org.fovea.text.Row;
import org.fovea.text.Rows;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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

  @Option(
      names = "--min-score",
      paramLabel = "N",
      description = "Exit with 3 if any score is lower.")
  private @Nullable BigDecimal minimum;

  @Mixin private Batch batch;
  @Mixin private EngineFlags engineFlags;

  ScoreCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    List<Model> models = modelFlags.models();
    if (minimum != null) {
      ModelFlags.requireHigherIsBetter(models);
    }
    try (LocalEngine engine = engineFlags.open()) {
      List<Task<Double>> tasks = models.stream().map(engine::scoring).toList();
      return batch.run(
          terminal,
          engine,
          paths,
          new Batch.Job<>(tasks, result -> result, Rows::score, this::isLow, rows -> {}));
    }
  }

  private boolean isLow(Row row) {
    return minimum != null
        && !row.text("score").isEmpty()
        && new BigDecimal(row.text("score")).compareTo(minimum) < 0;
  }
}
