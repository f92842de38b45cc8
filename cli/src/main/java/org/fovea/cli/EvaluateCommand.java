package org.fovea.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.cli.report.ScatterPlot;
import org.fovea.image.FileWalk;
import org.fovea.metric.TrainedModel;
import org.fovea.models.statistics.Logistic;
import org.fovea.models.statistics.Significance;
import org.fovea.pipeline.LocalEngine;
import org.fovea.text.Row;
import org.fovea.training.Contender;
import org.fovea.training.Evaluator;
import org.fovea.training.Protocol;
import org.fovea.training.RatedSet;
import org.fovea.training.Verdict;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fovea evaluate}. */
@Command(description = "Measures how well metrics agree with people's ratings.")
final class EvaluateCommand implements Callable<Integer> {
  private static final int DEFAULT_SPLITS = 10;
  private static final int DECIMALS = 4;

  private final Terminal terminal;

  @Mixin private ModelFlags modelFlags;

  @Option(names = "--labels", required = true, paramLabel = "CSV", description = "The label file.")
  private Path labels;

  @Option(
      names = "--splits",
      paramLabel = "N",
      description = "Medians over N random 80/20 splits (the default, with 10).")
  private @Nullable Integer splits;

  @Option(names = "--folds", paramLabel = "K", description = "K-fold cross-validation.")
  private @Nullable Integer folds;

  @Option(names = "--leave-one-out", description = "Test on each image, or each group, in turn.")
  private boolean leaveOneOut;

  @Option(
      names = "--shipped",
      description = "Test the shipped models as they are, on images that they were not trained on.")
  private boolean shipped;

  @Option(
      names = "--logistic",
      paramLabel = "4|5",
      description = "Parameters of the curve fitted before PLCC and RMSE (default: 5).")
  private int logistic = 5;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description = "Draw predictions against ratings.")
  private @Nullable Path plot;

  @Mixin private TrainingFlags training;
  @Mixin private FsiFlags fsi;
  @Mixin private OutputFlags output;
  @Mixin private EngineFlags engineFlags;

  EvaluateCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Protocol protocol = protocol();
    if (logistic != 4 && logistic != 5) {
      throw new FoveaException("--logistic is 4 or 5");
    }
    if (plot != null && !FileWalk.extension(OutputFlags.writable(plot)).equals("svg")) {
      throw new FoveaException("--plot writes SVG, so its file must end in .svg");
    }
    output.file().ifPresent(OutputFlags::checked);
    RatedSet set = training.read(labels);
    List<Verdict> verdicts;
    try (LocalEngine engine = engineFlags.open()) {
      Logistic curve = logistic == 4 ? Logistic.FOUR : Logistic.FIVE;
      verdicts =
          Evaluator.evaluate(
              engine,
              terminal,
              new Evaluator.Plan(set, contenders(engine), protocol, curve, training.seed()));
    }
    output.write(
        terminal, verdicts.stream().flatMap(verdict -> rows(verdict, verdicts, protocol)).toList());
    if (plot != null) {
      OutputFlags.save(plot, ScatterPlot.svg(set.name(), verdicts).getBytes(UTF_8));
    }
    return terminal.exitCode();
  }

  private boolean fixed() {
    return shipped || modelFlags.hasFiles();
  }

  private Protocol protocol() {
    if (Stream.of(splits != null, folds != null, leaveOneOut, fixed())
            .filter(chosen -> chosen)
            .count()
        > 1) {
      throw new FoveaException(
          "choose one of --splits, --folds, --leave-one-out, and --model or --shipped");
    }
    if ((splits != null && splits < 1) || (folds != null && folds < 2)) {
      throw new FoveaException("--splits is at least 1, and --folds at least 2");
    }
    if (folds != null) {
      return new Protocol(Protocol.Kind.FOLDS, folds);
    }
    if (leaveOneOut) {
      return new Protocol(Protocol.Kind.LEAVE_ONE_OUT, 0);
    }
    if (splits == null && (fixed() || modelFlags.asksFor(Metric.FSI))) {
      return new Protocol(Protocol.Kind.FIXED, 0);
    }
    return new Protocol(Protocol.Kind.SPLITS, Objects.requireNonNullElse(splits, DEFAULT_SPLITS));
  }

  private List<Contender> contenders(LocalEngine engine) {
    List<Contender> contenders = new ArrayList<>();
    if (modelFlags.remove(Metric.FSI)) {
      contenders.add(new Contender.Reduced(fsi.options()));
      if (modelFlags.metrics().isEmpty() && !modelFlags.hasFiles()) {
        return contenders;
      }
    }
    if (fixed()) {
      modelFlags
          .models()
          .forEach(model -> contenders.add(new Contender.Fixed((TrainedModel) model)));
    } else {
      for (Metric metric :
          modelFlags.metrics().isEmpty() ? List.of(Metric.FUSED) : modelFlags.metrics()) {
        contenders.add(new Contender.Fresh(training.settings(metric, fsi.predictor(), engine)));
      }
    }
    return contenders;
  }

  private static Stream<Row> rows(Verdict verdict, List<Verdict> all, Protocol protocol) {
    return verdict.parts().stream()
        .map(
            part ->
                new Row()
                    .with("metric", verdict.metric())
                    .with("distortion", part.name())
                    .with("protocol", protocol.toString())
                    .with("images", part.images())
                    .with("srocc", part.figures().srocc(), DECIMALS)
                    .with("krocc", part.figures().krocc(), DECIMALS)
                    .with("plcc", part.figures().plcc(), DECIMALS)
                    .with("rmse", part.figures().rmse(), DECIMALS)
                    .with("outlier_ratio", part.figures().outlierRatio(), DECIMALS)
                    .with("nsd", part.figures().nsd(), DECIMALS)
                    .with("pair_accuracy", part.figures().pairAccuracy(), DECIMALS)
                    .with(
                        "versus",
                        part.equals(verdict.parts().get(0)) ? tests(verdict, all) : List.of()));
  }

  private static List<Row> tests(Verdict verdict, List<Verdict> all) {
    return all.stream()
        .filter(other -> !other.equals(verdict) && verdict.rated().length > 1)
        .map(
            other ->
                new Row()
                    .with("metric", other.metric())
                    .with(
                        "t_test_p",
                        Significance.pairedT(verdict.errors(), other.errors()),
                        DECIMALS)
                    .with(
                        "f_test_p",
                        Significance.varianceF(verdict.errors(), other.errors()),
                        DECIMALS))
        .toList();
  }
}
