package org.fovea.training;

import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.Model;

/** Something whose agreement with people is to be measured. */
public sealed interface Contender {
  /** What its figures are filed under. */
  Metric metric();

  /**
   * A metric that is trained anew on each split.
   *
   * @param metric any but FSI
   */
  record Fresh(Metric metric) implements Contender {}

  /**
   * A finished model.
   *
   * @param model images that it was trained on are left out
   */
  record Fixed(Model model) implements Contender {
    @Override
    public Metric metric() {
      return model.metric();
    }
  }

  /**
   * The FSI distance of each image from its reference.
   *
   * @param options how the signatures are taken
   */
  record Reduced(FsiOptions options) implements Contender {
    @Override
    public Metric metric() {
      return Metric.FSI;
    }
  }
}
