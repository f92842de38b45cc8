package org.fovea.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.fovea.Engine;
import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.OutputRow;
import org.fovea.Result;
import org.fovea.Rows;
import org.fovea.cli.output.Format;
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
      description =
          "Files, folders and shards (tar, tar.gz, zip); - reads paths from standard input.")
  private List<String> paths;

  @Mixin private ModelFlags modelFlags;
  @Mixin private Batch batch;
  @Mixin private EngineFlags engineFlags;

  FeaturesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    try (Engine engine = engineFlags.open()) {
      if (modelFlags.asksFor(Metric.FSI)) {
        FsiOptions options = FsiOptions.DEFAULT;
        return batch.run(
            terminal,
            paths,
            engineFlags.options(),
            Batch.Job.<Double>of(
                Metric.FSI,
                options.id(),
                (sources, consumer) -> engine.signatureAll(sources, options, consumer),
                result ->
                    row(
                        result,
                        List.of(SIGNATURE),
                        result.value().map(value -> Map.of(SIGNATURE, value)))));
      }
      Model model =
          ModelFlags.single("features", modelFlags.models(batch.earlierModels(), terminal));
      List<String> names = engine.featureNames(model);
      return batch.run(
          terminal,
          paths,
          engineFlags.options(),
          Batch.Job.<Map<String, Double>>of(
              model.metric(),
              model.id(),
              (sources, consumer) -> engine.featuresAll(sources, model, consumer),
              result -> row(result, names, result.value())));
    }
  }

  /** CSV has a column for each feature; the other formats have them in one object. */
  private OutputRow row(
      Result<?> result, List<String> names, Optional<Map<String, Double>> values) {
    boolean flat = batch.output().format() == Format.CSV;
    return Rows.of(
        result,
        row -> {
          OutputRow cells = flat ? row : new OutputRow();
          for (String name : names) {
            cells.with(
                name, values.map(all -> requireNonNull(all.get(name)).floatValue()).orElse(null));
          }
          if (!flat) {
            row.with("features", values.isPresent() ? cells : null);
          }
        });
  }
}
