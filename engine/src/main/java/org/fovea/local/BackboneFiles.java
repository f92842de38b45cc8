package org.fovea.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.fovea.Backbones;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.metric.TrainedModel;
import org.fovea.models.ModelException;
import org.fovea.models.backbone.Backbone;
import org.fovea.models.backbone.ResNet50;
import org.fovea.models.file.AtomicFile;
import org.fovea.models.file.IoErrors;
import org.fovea.models.file.Text;
import org.fovea.stages.Networks;

/** The work behind {@link Backbones}. */
final class BackboneFiles {
  private BackboneFiles() {}

  static void install(Optional<Path> archive, Path cache) {
    try {
      archive.ifPresentOrElse(
          file -> ResNet50.install(file, cache), () -> ResNet50.download(cache));
    } catch (ModelException e) {
      throw new FoveaException(String.valueOf(e.getMessage()), e);
    }
  }

  static Backbones.Copy copy(TrainedModel model, EngineOptions options) {
    try {
      Backbone backbone = Networks.backboneOf(options);
      String identity = backbone.identity();
      model.settings().requireBackbone(backbone, identity);
      Optional<Path> description = options.backbone();
      return new Backbones.Copy(
          identity,
          Files.readAllBytes(backbone.onnx()),
          description.isEmpty() ? "" : Text.decode(Files.readAllBytes(description.get())));
    } catch (IOException | ModelException e) {
      throw new FoveaException(String.valueOf(e.getMessage()), e);
    }
  }

  static EngineOptions unpack(Backbones.Copy copy, EngineOptions options) {
    if (copy.description().isEmpty()) {
      writeOnce(ResNet50.file(options.cache()), copy.onnx());
      return options;
    }
    String onnx = copy.identity() + ".onnx";
    Path file = options.cache().resolve(copy.identity() + ".properties");
    writeOnce(file.resolveSibling(onnx), copy.onnx());
    // Of two lines with one key, the last counts.
    writeOnce(file, (copy.description() + "\nonnx=" + onnx + "\n").getBytes(UTF_8));
    return options.withBackbone(file);
  }

  private static synchronized void writeOnce(Path file, byte[] content) {
    try {
      if (Files.notExists(file)) {
        Files.createDirectories(file.toAbsolutePath().getParent());
        AtomicFile.write(file, content);
      }
    } catch (IOException e) {
      throw new FoveaException("cannot write " + file + ": " + IoErrors.cause(e), e);
    }
  }
}
