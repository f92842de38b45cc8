package org.fovea.spark;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Model;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.metric.TrainedModel;
import org.fovea.models.ModelException;
import org.fovea.models.backbone.Backbone;
import org.fovea.models.file.Text;
import org.fovea.pipeline.Networks;

/**
 * What the driver sends to the executors.
 *
 * @param modelId tells an executor whether it has parsed these bytes already
 * @param backbone the name among Spark's files of a backbone's description; empty for ResNet-50
 */
record Shipment(
    String modelId,
    Broadcast<byte[]> model,
    Broadcast<SerializableConfiguration> hadoop,
    BackendChoice backend,
    double maxMegapixels,
    long deviceMemory,
    String backbone,
    int every,
    double fps,
    double start,
    double end,
    Map<Threshold, Double> thresholds)
    implements Serializable {
  static Shipment of(
      SparkSession spark, Model model, EngineOptions options, ScreenOptions screening) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Map<Threshold, Double> thresholds = new EnumMap<>(Threshold.class);
    Arrays.stream(Threshold.values())
        .forEach(each -> thresholds.put(each, screening.threshold(each)));
    TrainedModel trained = (TrainedModel) model;
    return new Shipment(
        model.id(),
        context.broadcast(trained.toBytes()),
        context.broadcast(new SerializableConfiguration(spark.sessionState().newHadoopConf())),
        options.backend(),
        options.maxMegapixels(),
        options.deviceMemory(),
        model.metric().needsBackbone() ? sendBackbone(context, trained, options) : "",
        screening.every(),
        screening.fps(),
        screening.start(),
        screening.end(),
        thresholds);
  }

  /** A missing or wrong backbone is found here, and not by a thousand failing tasks. */
  private static String sendBackbone(
      JavaSparkContext context, TrainedModel model, EngineOptions options) {
    try {
      Backbone backbone = Networks.backboneOf(options);
      model.settings().requireBackbone(backbone, backbone.identity());
      context.addFile(backbone.onnx().toUri().toString());
      if (options.backbone().isEmpty()) {
        return "";
      }
      // Spark puts its files side by side, and of two lines with one key the last counts.
      Path description = Files.createTempFile("fovea-backbone", ".properties");
      description.toFile().deleteOnExit();
      Files.writeString(
          description,
          Text.decode(Files.readAllBytes(options.backbone().get()))
              + "\nonnx="
              + backbone.onnx().getFileName()
              + "\n");
      context.addFile(description.toUri().toString());
      return description.getFileName().toString();
    } catch (IOException | ModelException e) {
      throw new FoveaException(String.valueOf(e.getMessage()), e);
    }
  }

  /** The engine's options on an executor. The folder of Spark's files serves as its cache. */
  EngineOptions options() {
    EngineOptions options =
        EngineOptions.defaults()
            .withBackend(backend)
            .withMaxMegapixels(maxMegapixels)
            .withDeviceMemory(deviceMemory)
            .withCache(Path.of(SparkFiles.getRootDirectory()));
    return backbone.isEmpty() ? options : options.withBackbone(Path.of(SparkFiles.get(backbone)));
  }

  ScreenOptions screening() {
    ScreenOptions options =
        ScreenOptions.defaults().withEvery(every).withFps(fps).withSpan(start, end);
    for (Map.Entry<Threshold, Double> threshold : thresholds.entrySet()) {
      options = options.withThreshold(threshold.getKey(), threshold.getValue());
    }
    return options;
  }
}
