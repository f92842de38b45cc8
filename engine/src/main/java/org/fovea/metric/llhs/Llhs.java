package org.fovea.metric.llhs;

import java.util.List;
import org.fovea.metric.Extractor;
import org.fovea.metric.Fit;
import org.fovea.metric.Learner;
import org.fovea.metric.Method;
import org.fovea.metric.Settings;
import org.fovea.models.network.StackedAutoencoder;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.pipeline.Networks;

/** The low- and high-level statistics of Liu, Gu, Wang, Zhao and Gao. */
public final class Llhs implements Method {
  @Override
  public int featureVersion() {
    return 1;
  }

  @Override
  public List<Learner> learners() {
    return List.of(Learner.NETWORK, Learner.SVR);
  }

  @Override
  public Extractor extractor(Settings settings, Networks networks) {
    return new LlhsFeatures(settings.predictor());
  }

  @Override
  public Fit fit(Settings settings, Extractor extractor, Samples samples, long seed) {
    return Fit.networkOrSvr(
        settings, samples, seed, StackedAutoencoder::fit, Scaling.Compression.ROOT);
  }
}
