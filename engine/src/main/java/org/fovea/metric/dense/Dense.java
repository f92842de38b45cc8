package org.fovea.metric.dense;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fovea.Learner;
import org.fovea.metric.BackboneLayers;
import org.fovea.metric.Choices;
import org.fovea.metric.Descriptor;
import org.fovea.metric.Extractor;
import org.fovea.metric.Features;
import org.fovea.metric.Fit;
import org.fovea.metric.Settings;
import org.fovea.metric.fused.JointFeatures;
import org.fovea.models.file.Parameters;
import org.fovea.models.network.RankedNetworks;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.pixels.FixedViews;
import org.fovea.pixels.Pictures;
import org.fovea.stages.Networks;

/** One pass of the backbone over the picture: each channel's spatial mean and deviation. */
public final class Dense implements Descriptor {
  private static final RankedNetworks NETWORKS =
      new RankedNetworks(Scaling.Compression.ROOT, 3, List.of(64, 32), 0.3, 5e-4);

  @Override
  public List<Learner> learners() {
    return List.of(Learner.NETWORK, Learner.SVR);
  }

  @Override
  public boolean learnsFromLadders(Learner learner) {
    return learner == Learner.NETWORK;
  }

  @Override
  public Features forTraining(Choices choices, Networks networks) {
    return new Version2(new BackboneLayers(networks.identity(), networks.backbone().denseLayers()));
  }

  @Override
  public List<String> earlierModels() {
    return List.of("dense@5ff92a05");
  }

  @Override
  public Optional<Features> forModel(int version, Map<String, String> card, Parameters parameters) {
    return switch (version) {
      case 1 -> Optional.of(new Version1(BackboneLayers.load(card)));
      case 2 -> Optional.of(new Version2(BackboneLayers.load(card)));
      default -> Optional.empty();
    };
  }

  @Override
  public Fit fit(Settings settings, Extractor extractor, Samples samples, long seed) {
    return Fit.networkOrSvr(settings, samples, seed, NETWORKS::fit, Scaling.Compression.ROOT);
  }

  /** The whole picture, at viewing size. */
  private record Version1(BackboneLayers layers) implements Features {
    @Override
    public int version() {
      return 1;
    }

    @Override
    public String preprocessing() {
      return Pictures.VIEWING_RULE + "; one smaller than a patch of the backbone is mirrored out";
    }

    @Override
    public Optional<BackboneLayers> backbone() {
      return Optional.of(layers);
    }

    @Override
    public Extractor extractor(Networks networks) {
      return DenseFeatures.of(networks, layers.names(), networks.backbone().patch());
    }
  }

  /** A view of bounded size, and the features of {@code fused}. */
  private record Version2(BackboneLayers layers) implements Features {
    @Override
    public int version() {
      return 2;
    }

    @Override
    public String preprocessing() {
      return JointFeatures.PREPROCESSING;
    }

    @Override
    public boolean learnedFrom(long fingerprint) {
      return JointFeatures.learnedFrom(fingerprint);
    }

    @Override
    public Optional<BackboneLayers> backbone() {
      return Optional.of(layers);
    }

    @Override
    public Extractor extractor(Networks networks) {
      return new ViewFeatures(
          DenseFeatures.of(networks, layers.names(), FixedViews.LARGE),
          networks.backbone().patch(),
          new JointFeatures(networks));
    }
  }
}
