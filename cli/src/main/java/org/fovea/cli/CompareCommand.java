package org.fovea.cli;

import java.util.List;
import java.util.concurrent.Callable;
import org.fovea.FoveaException;
import org.fovea.metric.fsi.Fsi;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.Task;
import org.fovea.text.Rows;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fovea compare}. */
@Command(
    description =
        "Gives the FSI distance of copies from their original; 0 is no loss, and lower is better.",
    customSynopsis = "fovea compare [OPTIONS] (REFERENCE | --signature E) PATH...")
final class CompareCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description =
          "The reference (an image, or a folder of same-named originals), then the copies.")
  private List<String> paths;

  @Option(
      names = "--signature",
      paramLabel = "E",
      description = "The original's signature, in place of a reference.")
  private @Nullable String signature;

  @Mixin private FsiFlags fsi;
  @Mixin private Batch batch;
  @Mixin private EngineFlags engineFlags;

  CompareCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    List<String> copies = signature == null ? paths.subList(1, paths.size()) : paths;
    if (copies.isEmpty()) {
      throw new FoveaException("compare needs a reference or --signature, and then the copies");
    }
    String reference = signature == null ? paths.get(0) : signature;
    try (LocalEngine engine = engineFlags.open()) {
      Task<Double> task = Fsi.task(fsi.options());
      Originals originals =
          signature == null
              ? Originals.at(Inputs.toPath(reference), engine, task)
              : Originals.given(reference);
      return batch.run(
          terminal, engine, copies, Batch.Job.of(task, Rows::score).refinedBy(originals::distance));
    }
  }
}
