package org.fovea.metric;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fovea.FoveaException;
import org.fovea.Learner;
import org.fovea.Metric;
import org.fovea.models.file.Parameters;
import org.fovea.models.regression.Samples;
import org.fovea.stages.Networks;

/**
 * All that is particular to one trainable metric: its options, its networks, its learners, and
 * every version of its features that was ever released. docs/architecture.md has the steps for a
 * new metric, and for a new version.
 */
public interface Descriptor {
  /** The regressors that it can use, the usual one first. */
  List<Learner> learners();

  /** The names of the {@link Choices} that {@link #forTraining} reads. Any other is refused. */
  default Set<String> options() {
    return Set.of();
  }

  /** Whether this learner also learns the order of generated faults. */
  default boolean learnsFromLadders(Learner learner) {
    return false;
  }

  /** The features of a new model: the newest version, as the user's choices set it up. */
  Features forTraining(Choices choices, Networks networks);

  /**
   * The features of a stored model, from what {@link Features#store} wrote. No version is ever
   * taken out, since users hold models of each.
   *
   * @return empty if the version is from a later release
   */
  Optional<Features> forModel(int version, Map<String, String> card, Parameters parameters);

  Fit fit(Settings settings, Extractor extractor, Samples samples, long seed);

  /** The ids of the models that earlier releases shipped; see {@link ShippedModels}. */
  default List<String> earlierModels() {
    return List.of();
  }

  /**
   * The descriptor of a metric. That of {@code NAME} is the class {@code name.Name} under this
   * package, so the constant in {@link Metric} is all the registration that it needs.
   */
  static Descriptor of(Metric metric) {
    if (metric == Metric.FSI) {
      throw new FoveaException(
          "fsi needs an original and has no model: use \"signature\" and \"compare\"");
    }
    String name = metric.toString();
    String type =
        Descriptor.class.getPackageName()
            + "."
            + name
            + "."
            + metric.name().charAt(0)
            + name.substring(1);
    try {
      return Class.forName(type).asSubclass(Descriptor.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("the metric " + metric + " needs the class " + type, e);
    }
  }
}
