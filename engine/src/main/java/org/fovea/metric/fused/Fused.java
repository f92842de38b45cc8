package org.fovea.metric.fused;

import java.util.List;
import org.fovea.image.Pictures;
import org.fovea.metric.Extractor;
import org.fovea.metric.Fit;
import org.fovea.metric.Learner;
import org.fovea.metric.Method;
import org.fovea.metric.Settings;
import org.fovea.models.network.RankedNetworks;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.pipeline.Networks;

/** The default metric: cheap local statistics at four scales, pooled by rank. */
public final class Fused implements Method {
  private static final RankedNetworks NETWORKS =
      new RankedNetworks(Scaling.Compression.NONE, 5, List.of(64, 32), 0.15, 2e-3);

  @Override
  public int featureVersion() {
    return 1;
  }

  @Override
  public String preprocessing() {
    return Pictures.VIEWING_RULE
        + "; a side under "
        + FusedFeatures.SIDE
        + " pixels is mirrored out";
  }

  @Override
  public List<Learner> learners() {
    return List.of(Learner.NETWORK, Learner.SVR);
  }

  @Override
  public Extractor extractor(Settings settings, Networks networks) {
    return new FusedFeatures();
  }

  @Override
  public Fit fit(Settings settings, Extractor extractor, Samples samples, long seed) {
    return Fit.networkOrSvr(settings, samples, seed, NETWORKS::fit, Scaling.Compression.NONE);
  }
}
