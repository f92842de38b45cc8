package org.fovea.metric.dense;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fovea.Picture;
import org.fovea.image.Pictures;
import org.fovea.metric.Extractor;
import org.fovea.metric.Fit;
import org.fovea.metric.Learner;
import org.fovea.metric.Method;
import org.fovea.metric.Settings;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.backbone.BackboneSession;
import org.fovea.models.network.RankedNetworks;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.pipeline.Networks;
import org.fovea.pipeline.Stages;

/** One pass of the backbone over the whole picture: each channel's spatial mean and deviation. */
public final class Dense implements Method {
  private static final RankedNetworks NETWORKS =
      new RankedNetworks(Scaling.Compression.ROOT, 3, List.of(64, 32), 0.3, 5e-4);

  @Override
  public int featureVersion() {
    return 1;
  }

  @Override
  public String preprocessing() {
    return Pictures.VIEWING_RULE + "; one smaller than a patch of the backbone is mirrored out";
  }

  @Override
  public List<Learner> learners() {
    return List.of(Learner.NETWORK, Learner.SVR);
  }

  @Override
  public Extractor extractor(Settings settings, Networks networks) {
    Networks.Cut cut = new Networks.Cut(settings.layers(), true);
    return new Features(networks, cut, networks.channels(cut));
  }

  @Override
  public Fit fit(Settings settings, Extractor extractor, Samples samples, long seed) {
    return Fit.networkOrSvr(settings, samples, seed, NETWORKS::fit, Scaling.Compression.ROOT);
  }

  private record Features(Networks networks, Networks.Cut cut, int[] channels)
      implements Extractor {
    @Override
    public int minimumSide() {
      return 16;
    }

    @Override
    public List<String> names() {
      List<String> names = new ArrayList<>();
      for (int layer = 0; layer < channels.length; layer++) {
        for (int channel = 0; channel < channels[layer]; channel++) {
          names.add(cut.layers().get(layer) + "_mean_" + channel);
          names.add(cut.layers().get(layer) + "_deviation_" + channel);
        }
      }
      return names;
    }

    @Override
    public float[] extract(Stages stages) {
      Picture picture = stages.viewed(networks.backbone().patch()).picture();
      List<Matrix> pooled =
          networks.run(
              cut,
              stages,
              picture,
              List.of(new BackboneSession.Corner(0, 0)),
              picture.width(),
              picture.height());
      FloatBuffer features = FloatBuffer.allocate(2 * Arrays.stream(channels).sum());
      for (int layer = 0; layer < channels.length; layer++) {
        for (int channel = 0; channel < channels[layer]; channel++) {
          double mean = pooled.get(2 * layer).at(0, channel);
          double variance = pooled.get(2 * layer + 1).at(0, channel) - mean * mean;
          features.put((float) mean).put((float) Math.sqrt(Math.max(0, variance)));
        }
      }
      return features.array();
    }
  }
}
