package org.fovea.cli;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.Predictor;
import org.fovea.Source;
import org.fovea.image.SizeGate;
import org.fovea.metric.Learner;
import org.fovea.metric.Settings;
import org.fovea.metric.TrainedModel;
import org.fovea.metric.vnm.NeuronMatrix;
import org.fovea.pipeline.LocalEngine;
import org.fovea.training.LabelFile;
import org.fovea.training.RatedSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that {@code train} and {@code evaluate} share. */
final class TrainingFlags {
  @Option(
      names = "--regressor",
      paramLabel = "NAME",
      description = "network or svr, for the metrics that have both (default: network).")
  private @Nullable Learner learner;

  @Option(
      names = "--stride",
      paramLabel = "N",
      description = "sfa: pixels between patches (default: half a patch).")
  private @Nullable Integer stride;

  @Option(
      names = "--learn-matrix",
      paramLabel = "FOLDER",
      description =
          "vnm: learn the matrix from these undistorted photographs (default: the shipped matrix).")
  private @Nullable Path photographs;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "For a label file that is neither Unicode nor Windows-1252, such as Shift_JIS.")
  private @Nullable Charset encoding;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Fixes every random choice (default: 1).")
  private long seed = 1;

  long seed() {
    return seed;
  }

  RatedSet read(Path labels) {
    return LabelFile.read(labels, Optional.ofNullable(encoding));
  }

  Settings settings(Metric metric, Optional<Predictor> predictor, LocalEngine engine) {
    Settings settings = Settings.of(metric);
    if (learner != null) {
      settings = settings.withLearner(learner);
    }
    return switch (metric) {
      case LLHS -> settings.withPredictor(predictor.orElse(Predictor.AR));
      case VNM -> settings.withMatrix(matrix(engine));
      case DENSE ->
          settings.withBackbone(
              engine.networks().identity(), engine.networks().backbone().denseLayers());
      case SFA ->
          settings
              .withBackbone(
                  engine.networks().identity(), engine.networks().backbone().patchLayers())
              .withStride(stride(engine));
      default -> settings;
    };
  }

  private int stride(LocalEngine engine) {
    if (stride != null && stride < 1) {
      throw new FoveaException("--stride must be at least 1");
    }
    return stride == null ? engine.networks().backbone().patch() / 2 : stride;
  }

  private float[] matrix(LocalEngine engine) {
    if (photographs == null) {
      return TrainedModel.shipped(Metric.VNM).settings().matrix();
    }
    List<Source> sources = new ArrayList<>();
    Source.images(List.of(photographs)).forEach(sources::add);
    return NeuronMatrix.learn(sources, SizeGate.upTo(engine.options().maxMegapixels()), seed);
  }
}
