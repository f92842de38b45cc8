package org.fovea.training;

import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.metric.Settings;
import org.fovea.metric.TrainedModel;

/** Something whose agreement with people is to be measured. */
public sealed interface Contender {
  Metric metric();

  /** A metric that is trained anew on each split. */
  record Fresh(Settings settings) implements Contender {
    @Override
    public Metric metric() {
      return settings.metric();
    }
  }

  /** A finished model. Images that it was trained on are left out. */
  record Fixed(TrainedModel model) implements Contender {
    @Override
    public Metric metric() {
      return model.metric();
    }
  }

  /** The FSI distance from each image's reference. */
  record Reduced(FsiOptions options) implements Contender {
    @Override
    public Metric metric() {
      return Metric.FSI;
    }
  }
}
