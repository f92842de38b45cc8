package org.fovea;

import java.nio.file.Path;
import java.util.Map;
import org.fovea.metric.TrainedModel;

/** A trained metric. Models are immutable, and any engine can use one. Do not implement this. */
public interface Model {
  /** The model that comes with Fovea. It scores from 0 to 100, and higher is better. */
  static Model shipped(Metric metric) {
    return TrainedModel.shipped(metric);
  }

  /**
   * Reads a file that {@code fovea train} wrote.
   *
   * @throws FoveaException if it is missing, damaged or from a newer release
   */
  static Model load(Path file) {
    return TrainedModel.load(file);
  }

  /** The metric whose features it takes. */
  Metric metric();

  /** Its name and checksum, such as {@code fused@1a2b3c4d}. */
  String id();

  /** False for a model trained on DMOS. */
  boolean higherIsBetter();

  /** Its preprocessing, range, training sets, accuracy and the command that made it. */
  Map<String, String> card();
}
