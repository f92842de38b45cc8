package org.fovea.spark;

import java.io.Serializable;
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
import org.fovea.Model;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.metric.TrainedModel;
import org.jspecify.annotations.Nullable;

/**
 * What the driver sends to the executors.
 *
 * @param modelId tells an executor whether it has parsed these bytes already
 * @param backbone if the model needs one
 */
record Shipment(
    String modelId,
    Broadcast<byte[]> model,
    Broadcast<SerializableConfiguration> hadoop,
    BackendChoice backend,
    double maxMegapixels,
    long deviceMemory,
    @Nullable SentBackbone backbone,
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
        model.metric().needsBackbone() ? SentBackbone.of(context, trained, options) : null,
        screening.every(),
        screening.fps(),
        screening.start(),
        screening.end(),
        thresholds);
  }

  /** The engine's options on an executor. The folder of Spark's files serves as its cache. */
  EngineOptions options() {
    EngineOptions options =
        EngineOptions.defaults()
            .withBackend(backend)
            .withMaxMegapixels(maxMegapixels)
            .withDeviceMemory(deviceMemory)
            .withCache(Path.of(SparkFiles.getRootDirectory()));
    return backbone == null ? options : backbone.unpackInto(options);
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
