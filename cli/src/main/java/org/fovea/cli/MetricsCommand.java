package org.fovea.cli;

import java.util.Arrays;
import java.util.concurrent.Callable;
import org.fovea.Metric;
import org.fovea.text.Row;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code fovea metrics}. */
@Command(description = "Lists the metrics.")
final class MetricsCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Mixin private OutputFlags output;

  MetricsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    output.write(terminal, Arrays.stream(Metric.values()).map(MetricsCommand::row).toList());
    return ExitCode.OK;
  }

  private static Row row(Metric metric) {
    return new Row()
        .with("metric", metric)
        .with("kind", metric == Metric.FSI ? "reduced-reference" : "no-reference")
        .with("needs", metric.needsBackbone() ? "resnet50" : null)
        .with(
            "description",
            switch (metric) {
              case FUSED -> "The default: fast, for camera faults and compression alike";
              case DENSE -> "The most accurate: ResNet-50 in one pass";
              case SFA -> "ResNet-50 on patches (Li, Jiang, Lin and Jiang)";
              case BQIC ->
                  "Free energy, scene statistics and sharpness (Tang, Li, Gu, Sun and Zhang)";
              case LLHS -> "Low- and high-level statistics (Liu, Gu, Wang, Zhao and Gao)";
              case VNM -> "Visual neuron matrix (Chang, Bi and Chen)";
              case FSI -> "One number from the original (Liu, Zhai, Gu, Liu, Zhao and Gao)";
            });
  }
}
