package org.fovea.metric;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.Predictor;
import org.fovea.models.ModelException;
import org.fovea.models.backbone.Backbone;
import org.fovea.models.backbone.ResNet50;
import org.fovea.models.file.Parameters;
import org.fovea.models.file.Sha256;
import org.fovea.pipeline.Networks;
import org.fovea.text.Names;

/**
 * The choices that a model was trained with, and must score with.
 *
 * @param predictor for llhs
 * @param stride between sfa's patches
 * @param backbone its identity, for sfa and dense
 * @param layers of the backbone
 * @param matrix vnm's filters
 */
public record Settings(
    Metric metric,
    Learner learner,
    Predictor predictor,
    int stride,
    String backbone,
    List<String> layers,
    float[] matrix) {
  /** A metric's usual choices, before it has a backbone or a matrix. */
  public static Settings of(Metric metric) {
    return new Settings(
        metric, Method.of(metric).learners().get(0), Predictor.AR, 0, "", List.of(), new float[0]);
  }

  public Method method() {
    return Method.of(metric);
  }

  /**
   * The extractor.
   *
   * @throws FoveaException if it needs a backbone that the engine does not have
   */
  public Extractor extractor(Networks networks) {
    try {
      if (metric.needsBackbone()) {
        requireBackbone(networks.backbone(), networks.identity());
      }
      return method().extractor(this, networks);
    } catch (ModelException e) {
      throw new FoveaException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Refuses any backbone but the one that was trained on. */
  public void requireBackbone(Backbone found, String identity) {
    if (!identity.equals(backbone)) {
      throw new FoveaException(
          "this "
              + metric
              + " model was trained on backbone "
              + backbone
              + ", but "
              + found.onnx()
              + " is "
              + identity
              + "; pass the model's own with --backbone, or for ResNet-50 run: "
              + ResNet50.INSTALL_COMMAND);
    }
  }

  public Settings withLearner(Learner choice) {
    if (!method().learners().contains(choice)) {
      throw new FoveaException(
          metric + " cannot use the regressor " + choice + "; it has " + method().learners());
    }
    return new Settings(metric, choice, predictor, stride, backbone, layers, matrix);
  }

  public Settings withPredictor(Predictor choice) {
    return new Settings(metric, learner, choice, stride, backbone, layers, matrix);
  }

  public Settings withStride(int pixels) {
    return new Settings(metric, learner, predictor, pixels, backbone, layers, matrix);
  }

  public Settings withBackbone(String identity, List<String> names) {
    return new Settings(metric, learner, predictor, stride, identity, names, matrix);
  }

  public Settings withMatrix(float[] filters) {
    return new Settings(metric, learner, predictor, stride, backbone, layers, filters);
  }

  /** A name that two settings share only if they give the same features. */
  public String featureKey() {
    String choices =
        predictor + " " + stride + " " + backbone + " " + layers + Arrays.toString(matrix);
    return metric
        + "-"
        + method().featureVersion()
        + "-"
        + Sha256.hex(choices.getBytes(UTF_8)).substring(0, 12);
  }

  /** Writes the settings that bear on this metric. */
  public void store(Map<String, String> card, Parameters parameters) {
    card.put("metric", metric.toString());
    card.put("feature-version", String.valueOf(method().featureVersion()));
    card.put("preprocessing", method().preprocessing());
    card.put("regressor", learner.toString());
    if (metric == Metric.LLHS) {
      card.put("predictor", predictor.toString());
    }
    if (metric == Metric.SFA) {
      card.put("stride", String.valueOf(stride));
    }
    if (metric.needsBackbone()) {
      card.put("backbone", backbone);
      card.put("layers", String.join(",", layers));
    }
    if (matrix.length > 0) {
      parameters.put("matrix", matrix);
    }
  }

  static Settings load(Map<String, String> card, Parameters parameters) {
    Metric metric = Names.parse(Metric.class, card.getOrDefault("metric", ""));
    int version = Integer.parseInt(card.getOrDefault("feature-version", ""));
    if (version != Method.of(metric).featureVersion()) {
      throw new FoveaException(
          "it takes version " + version + " of the " + metric + " features, from a newer Fovea");
    }
    return new Settings(
        metric,
        Names.parse(Learner.class, card.getOrDefault("regressor", "")),
        Names.parse(Predictor.class, card.getOrDefault("predictor", "ar")),
        Integer.parseInt(card.getOrDefault("stride", "0")),
        card.getOrDefault("backbone", ""),
        metric.needsBackbone() ? List.of(card.getOrDefault("layers", "").split(",")) : List.of(),
        parameters.has("matrix") ? parameters.get("matrix") : new float[0]);
  }
}
