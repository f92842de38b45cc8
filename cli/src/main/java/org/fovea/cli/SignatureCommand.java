package org.fovea.cli;

import java.util.List;
import java.util.concurrent.Callable;
import org.fovea.FoveaException;
import org.fovea.Source;
import org.fovea.metric.fsi.Fsi;
import org.fovea.pipeline.LocalEngine;
import org.fovea.text.Rows;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code fovea signature}. */
@Command(
    description =
        "Takes FSI signatures: one number for an image, or a file of one for each frame of a video.")
final class SignatureCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(
      arity = "1..*",
      paramLabel = "PATH",
      description = "Files and folders; - reads paths from standard input.")
  private List<String> paths;

  @Mixin private FsiFlags fsi;
  @Mixin private Batch batch;
  @Mixin private EngineFlags engineFlags;

  SignatureCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    boolean video = paths.stream().anyMatch(Videos::isFile);
    if (video && paths.size() > 1) {
      throw new FoveaException(
          "a video's signatures make a file of their own, so name one video and nothing else");
    }
    try (LocalEngine engine = engineFlags.open()) {
      if (video) {
        return new VideoSignatures(terminal, engine, batch.videoOutput())
            .sign(Source.of(Inputs.toPath(paths.get(0))), fsi.options());
      }
      return batch.run(terminal, engine, paths, Batch.Job.of(Fsi.task(fsi.options()), Rows::score));
    }
  }
}
