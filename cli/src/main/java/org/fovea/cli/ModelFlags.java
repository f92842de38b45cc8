package org.fovea.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.Model;
import picocli.CommandLine.Option;

/** The models to score with. */
final class ModelFlags {
  @Option(
      names = {"-m", "--metric"},
      split = ",",
      paramLabel = "METRIC",
      description = "Shipped models: fused (default), dense, sfa, bqic, llhs or vnm.")
  private List<Metric> metrics = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description =
          "A model from \"fovea train\". It takes the place of the shipped one of its metric.")
  private List<Path> files = new ArrayList<>();

  List<Model> models() {
    List<Model> own = files.stream().map(Model::load).toList();
    if (metrics.isEmpty()) {
      return own.isEmpty() ? List.of(Model.shipped(Metric.FUSED)) : own;
    }
    for (int i = 0; i < own.size(); i++) {
      if (!metrics.contains(own.get(i).metric())) {
        throw new FoveaException(
            files.get(i) + " is a " + own.get(i).metric() + " model, which -m does not list");
      }
    }
    List<Model> models = new ArrayList<>();
    for (Metric metric : new LinkedHashSet<>(metrics)) {
      List<Model> matching = own.stream().filter(model -> model.metric() == metric).toList();
      models.addAll(matching.isEmpty() ? List.of(Model.shipped(metric)) : matching);
    }
    return models;
  }

  /** The model, for a command that takes only one. */
  Model single(String command) {
    List<Model> models = models();
    if (models.size() > 1) {
      throw new FoveaException(command + " takes one metric at a time");
    }
    return models.get(0);
  }

  boolean asksFor(Metric metric) {
    return metrics.equals(List.of(metric));
  }

  /** Takes a metric off the list, and says whether it was there. */
  boolean remove(Metric metric) {
    return metrics.removeIf(metric::equals);
  }

  boolean hasFiles() {
    return !files.isEmpty();
  }

  List<Metric> metrics() {
    return metrics.stream().distinct().toList();
  }
}
