package org.fovea.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.metric.TrainedModel;
import org.fovea.models.ModelException;
import org.fovea.models.backbone.Backbone;
import org.fovea.models.backbone.ResNet50;
import org.fovea.models.file.AtomicFile;
import org.fovea.models.file.IoErrors;
import org.fovea.models.file.Text;
import org.fovea.pipeline.Networks;

/**
 * A backbone on its way to the executors. It is a broadcast, because where a file added to the
 * context lands, and whether it does, depends on what the session has added itself.
 *
 * @param description the text of a user's own; empty for ResNet-50
 */
record SentBackbone(String identity, Broadcast<byte[]> onnx, String description)
    implements Serializable {

  /** A missing or wrong backbone is found here, and not by a thousand failing tasks. */
  static SentBackbone of(JavaSparkContext context, TrainedModel model, EngineOptions options) {
    try {
      Backbone backbone = Networks.backboneOf(options);
      String identity = backbone.identity();
      model.settings().requireBackbone(backbone, identity);
      return new SentBackbone(
          identity,
          context.broadcast(Files.readAllBytes(backbone.onnx())),
          options.backbone().isEmpty()
              ? ""
              : Text.decode(Files.readAllBytes(options.backbone().get())));
    } catch (IOException | ModelException e) {
      throw new FoveaException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Puts it into an executor's cache folder, if it is not there, and gives options that use it. */
  EngineOptions unpackInto(EngineOptions options) {
    if (description.isEmpty()) {
      writeOnce(ResNet50.file(options.cache()), onnx::value);
      return options;
    }
    Path file = options.cache().resolve(identity + ".properties");
    writeOnce(file.resolveSibling(identity + ".onnx"), onnx::value);
    // Of two lines with one key, the last counts.
    writeOnce(file, () -> (description + "\nonnx=" + identity + ".onnx\n").getBytes(UTF_8));
    return options.withBackbone(file);
  }

  private static synchronized void writeOnce(Path file, Supplier<byte[]> content) {
    try {
      if (Files.notExists(file)) {
        AtomicFile.write(file, content.get());
      }
    } catch (IOException e) {
      throw new FoveaException("cannot write " + file + ": " + IoErrors.cause(e), e);
    }
  }
}
