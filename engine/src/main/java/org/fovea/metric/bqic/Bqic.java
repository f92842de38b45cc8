package org.fovea.metric.bqic;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fovea.Learner;
import org.fovea.Predictor;
import org.fovea.kernels.Binning;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Offload;
import org.fovea.kernels.Pending;
import org.fovea.kernels.Plane;
import org.fovea.metric.Choices;
import org.fovea.metric.Descriptor;
import org.fovea.metric.Extractor;
import org.fovea.metric.Features;
import org.fovea.metric.Fit;
import org.fovea.metric.Residuals;
import org.fovea.metric.Settings;
import org.fovea.models.file.Parameters;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.models.regression.SvrSearch;
import org.fovea.stages.Networks;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;

/** BQIC, by Tang, Li, Gu, Sun and Zhang: eleven features and an SVR. */
public final class Bqic implements Descriptor, Extractor {
  private static final int[] WINDOWS = {3, 7, 11};

  /** Table 1: how free energy follows structural degradation in undistorted pictures. */
  private static final double[] SLOPES = {-12.3989, -13.0193, -13.2793};

  private static final double[] INTERCEPTS = {14.8080, 14.9884, 15.1943};

  /** Above this free energy a picture counts as noisy, and its degradation changes sign. */
  private static final double NOISY = 5;

  @Override
  public List<Learner> learners() {
    return List.of(Learner.SVR);
  }

  @Override
  public Features forTraining(Choices choices, Networks networks) {
    return new Version1(this);
  }

  @Override
  public Optional<Features> forModel(int version, Map<String, String> card, Parameters parameters) {
    return version == 1 ? Optional.of(new Version1(this)) : Optional.empty();
  }

  @Override
  public Fit fit(Settings settings, Extractor extractor, Samples samples, long seed) {
    return new Fit(settings, SvrSearch.fit(samples, Scaling.Compression.NONE, seed), 0);
  }

  @Override
  public Task.Needs needs() {
    return Task.Needs.sidesOf(41).offloading(Offload.JPEG);
  }

  @Override
  public List<String> names() {
    return List.of(
        "free_energy",
        "degradation_3",
        "degradation_7",
        "degradation_11",
        "mscn_shape_1",
        "mscn_variance_1",
        "mscn_shape_2",
        "mscn_variance_2",
        "sharpness_x",
        "sharpness_y",
        "sharpness_xy");
  }

  @Override
  public float[] extract(Stages stages) {
    Kernels kernels = stages.kernels();
    Plane gray = stages.gray();
    Pending<int[]> residuals =
        kernels.residualHistogram(gray, stages.prediction(Predictor.AR), Binning.NEAREST);
    List<Pending<Double>> similarities =
        IntStream.of(WINDOWS)
            .mapToObj(window -> kernels.structuralDegradation(gray, window))
            .toList();
    Pending<List<Moments>> levels =
        Pending.all(List.of(stages.mscnMoments(0), stages.mscnMoments(1)));
    Pending<double[]> sharpness = kernels.sharpness(gray);

    FloatBuffer features = FloatBuffer.allocate(11);
    double energy = Residuals.entropy(residuals.get());
    features.put((float) energy);
    for (int i = 0; i < WINDOWS.length; i++) {
      double similarity = similarities.get(i).get() * (energy > NOISY ? -1 : 1);
      features.put((float) (energy - (SLOPES[i] * similarity + INTERCEPTS[i])));
    }
    for (Moments moments : levels.get()) {
      features.put((float) GeneralisedGaussian.shape(moments)).put((float) moments.meanSquare());
    }
    features.put(Filters.toFloats(sharpness.get()));
    return features.array();
  }

  private record Version1(Extractor extractor) implements Features {
    @Override
    public int version() {
      return 1;
    }

    @Override
    public Extractor extractor(Networks networks) {
      return extractor;
    }
  }
}
