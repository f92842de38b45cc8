package org.fovea.metric;

import java.util.List;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.metric.bqic.Bqic;
import org.fovea.metric.dense.Dense;
import org.fovea.metric.fused.Fused;
import org.fovea.metric.llhs.Llhs;
import org.fovea.metric.sfa.Sfa;
import org.fovea.metric.vnm.Vnm;
import org.fovea.models.regression.Samples;
import org.fovea.pipeline.Networks;

/** A trainable metric: its features, and how they become a score. */
public interface Method {
  /**
   * Goes up whenever the features change. It keys the feature cache, and a model records it, so the
   * old features must stay available for the models that users hold.
   */
  int featureVersion();

  /** What is done to a picture before its features are taken, for the model's card. */
  default String preprocessing() {
    return "none: the picture at its own size";
  }

  /** The regressors that it can use, the usual one first. */
  List<Learner> learners();

  Extractor extractor(Settings settings, Networks networks);

  Fit fit(Settings settings, Extractor extractor, Samples samples, long seed);

  /** The method behind a metric. */
  static Method of(Metric metric) {
    return switch (metric) {
      case FUSED -> new Fused();
      case DENSE -> new Dense();
      case SFA -> new Sfa();
      case BQIC -> new Bqic();
      case LLHS -> new Llhs();
      case VNM -> new Vnm();
      case FSI ->
          throw new FoveaException(
              "fsi needs an original and has no model: use \"signature\" and \"compare\"");
    };
  }
}
