package org.fovea.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.zip.CRC32;
import org.fovea.Engine;
import org.fovea.FoveaException;
import org.fovea.MapKind;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.cli.output.RowWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code fovea map}. */
@Command(description = "Draws a map of an image as a gray PNG.")
@Unlisted({"--backbone", "--salient-share"})
final class MapCommand implements Callable<Integer> {
  /** The type and content of the PNG chunk by which a map is told from a user's picture. */
  private static final String MARK = "tEXtSoftware\0fovea map";

  private static final int AFTER_HEADER = 33;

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
    if (OutputFlags.areOneFile(OutputFlags.writable(output), image)) {
      throw new FoveaException("the map would overwrite its own image, " + image);
    }
    try (Engine engine = engineFlags.open()) {
      Result<Picture> map = engine.map(Source.of(image), kind, fsi.options());
      if (map.status() != Status.OK) {
        terminal.say(map.error());
        return ExitCode.SOME_NOT_SCORED;
      }
      byte[] png = map.orThrow().toPng();
      requireNoLoss(png);
      OutputFlags.save(output, marked(png));
      return ExitCode.OK;
    }
  }

  /** "-o *.jpg" is an easy slip. A map from release 0.1.0 has no mark, but may be this very one. */
  private void requireNoLoss(byte[] png) {
    String head = OutputFlags.head(output);
    try {
      if (Files.isRegularFile(output)
          && Files.size(output) > 0
          && !head.startsWith(MARK, AFTER_HEADER + Integer.BYTES)
          && !(Files.size(output) == png.length
              && Arrays.equals(Files.readAllBytes(output), png))) {
        throw new FoveaException(
            "will not overwrite "
                + output
                + ": it is not marked as a map; remove it, or choose another name");
      }
    } catch (IOException e) {
      throw RowWriter.cannotWrite(output, e);
    }
  }

  private static byte[] marked(byte[] png) {
    byte[] chunk = MARK.getBytes(ISO_8859_1);
    CRC32 sum = new CRC32();
    sum.update(chunk);
    return ByteBuffer.allocate(png.length + chunk.length + 2 * Integer.BYTES)
        .put(png, 0, AFTER_HEADER)
        .putInt(chunk.length - Integer.BYTES)
        .put(chunk)
        .putInt((int) sum.getValue())
        .put(png, AFTER_HEADER, png.length - AFTER_HEADER)
        .array();
  }
}
