package org.fovea.metric;

import java.util.Map;
import java.util.Optional;
import org.fovea.models.file.Parameters;
import org.fovea.stages.Networks;

/** One version of a metric's features, with its options fixed: what a model must score with. */
public interface Features {
  /** Goes up whenever the numbers change. A model records it, and it keys the feature cache. */
  int version();

  /** What is done to a picture before its features are taken, for the model's card. */
  default String preprocessing() {
    return "none: the picture at its own size";
  }

  /** Writes every option that the numbers depend on, for {@link Descriptor#forModel} to read. */
  default void store(Map<String, String> card, Parameters parameters) {}

  /** The layers that it takes from the installed backbone, if it runs one. */
  default Optional<BackboneLayers> backbone() {
    return Optional.empty();
  }

  /** Whether a network that gives them was trained on the image with this fingerprint. */
  default boolean learnedFrom(long fingerprint) {
    return false;
  }

  Extractor extractor(Networks networks);
}
