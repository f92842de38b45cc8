package org.fovea.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.Result;
import org.fovea.cli.output.Format;
import org.fovea.metric.TrainedModel;
import org.fovea.metric.fsi.Fsi;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.Task;
import org.fovea.text.Row;
import org.fovea.text.Rows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code fovea features}. */
@Command(description = "Prints the features that a metric takes from images.")
final class FeaturesCommand implements Callable<Integer> {
  private static final String SIGNATURE = "fsi_signature";

  private final Terminal terminal;

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "Files and folders; - reads paths from standard input.")
  private List<String> paths;

  @Mixin private ModelFlags modelFlags;
  @Mixin private Batch batch;
  @Mixin private EngineFlags engineFlags;

  FeaturesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    try (LocalEngine engine = engineFlags.open()) {
      if (modelFlags.asksFor(Metric.FSI)) {
        return run(
            engine,
            Fsi.task(FsiOptions.DEFAULT).map(value -> Map.of(SIGNATURE, value)),
            List.of(SIGNATURE));
      }
      TrainedModel model = (TrainedModel) modelFlags.single("features");
      return run(engine, engine.describing(model), engine.extractor(model).names());
    }
  }

  /** CSV has a column for each feature; the other formats have them in one object. */
  private int run(LocalEngine engine, Task<Map<String, Double>> task, List<String> names) {
    boolean flat = batch.output().format() == Format.CSV;
    Function<Result<Map<String, Double>>, Row> toRow =
        result ->
            Rows.of(
                result,
                row -> {
                  Row cells = flat ? row : new Row();
                  for (String name : names) {
                    cells.with(
                        name,
                        result
                            .value()
                            .map(values -> requireNonNull(values.get(name)).floatValue())
                            .orElse(null));
                  }
                  if (!flat) {
                    row.with("features", result.value().isPresent() ? cells : null);
                  }
                });
    return batch.run(terminal, engine, paths, Batch.Job.of(task, toRow));
  }
}
