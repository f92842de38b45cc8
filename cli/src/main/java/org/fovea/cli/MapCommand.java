package org.fovea.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.fovea.Engine;
import org.fovea.FoveaException;
import org.fovea.MapKind;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.image.OpenCv;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fovea map}. */
@Command(description = "Draws a map of an image as a gray PNG.")
final class MapCommand implements Callable<Integer> {
  private final Terminal terminal;

  @Parameters(paramLabel = "IMAGE", description = "The image.")
  private Path image;

  @Option(
      names = "--kind",
      required = true,
      paramLabel = "KIND",
      description = "residual, saliency or sharpness.")
  private MapKind kind;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "OUT.png",
      description = "Where the map goes.")
  private Path output;

  @Mixin private FsiFlags fsi;
  @Mixin private EngineFlags engineFlags;

  MapCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    if (OutputFlags.writable(output)
        .toAbsolutePath()
        .normalize()
        .equals(image.toAbsolutePath().normalize())) {
      throw new FoveaException("the map would overwrite its own image, " + image);
    }
    try (Engine engine = engineFlags.open()) {
      Result<Picture> map = engine.map(Source.of(image), kind, fsi.options());
      if (map.status() != Status.OK) {
        terminal.say(map.error());
        return ExitCode.SOME_NOT_SCORED;
      }
      OutputFlags.save(output, OpenCv.png(map.orThrow()));
      return ExitCode.OK;
    }
  }
}
