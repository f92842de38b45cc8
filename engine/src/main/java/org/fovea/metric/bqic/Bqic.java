package org.fovea.metric.bqic;

import java.nio.FloatBuffer;
import java.util.List;
import org.fovea.Predictor;
import org.fovea.kernels.Binning;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Plane;
import org.fovea.kernels.WaveletEnergies;
import org.fovea.metric.Extractor;
import org.fovea.metric.Fit;
import org.fovea.metric.Learner;
import org.fovea.metric.Method;
import org.fovea.metric.Residuals;
import org.fovea.metric.Settings;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.models.regression.SvrSearch;
import org.fovea.pipeline.Networks;
import org.fovea.pipeline.Stages;

/** BQIC, by Tang, Li, Gu, Sun and Zhang: eleven features and an SVR. */
public final class Bqic implements Method, Extractor {
  private static final int[] WINDOWS = {3, 7, 11};

  /** Table 1: how free energy follows structural degradation in undistorted pictures. */
  private static final double[] SLOPES = {-12.3989, -13.0193, -13.2793};

  private static final double[] INTERCEPTS = {14.8080, 14.9884, 15.1943};

  /** Above this free energy a picture counts as noisy, and its degradation changes sign. */
  private static final double NOISY = 5;

  @Override
  public int featureVersion() {
    return 1;
  }

  @Override
  public List<Learner> learners() {
    return List.of(Learner.SVR);
  }

  @Override
  public Extractor extractor(Settings settings, Networks networks) {
    return this;
  }

  @Override
  public Fit fit(Settings settings, Extractor extractor, Samples samples, long seed) {
    return new Fit(settings, SvrSearch.fit(samples, Scaling.Compression.NONE, seed), 0);
  }

  @Override
  public int minimumSide() {
    return 41;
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
    FloatBuffer features = FloatBuffer.allocate(11);
    double energy =
        Residuals.entropy(
            kernels.residualHistogram(gray, stages.prediction(Predictor.AR), Binning.NEAREST));
    features.put((float) energy);
    for (int i = 0; i < WINDOWS.length; i++) {
      double similarity =
          kernels.structuralDegradation(gray, WINDOWS[i]) * (energy > NOISY ? -1 : 1);
      features.put((float) (energy - (SLOPES[i] * similarity + INTERCEPTS[i])));
    }
    for (int level = 0; level < 2; level++) {
      Moments moments = stages.mscnMoments(level);
      features.put((float) GeneralisedGaussian.shape(moments)).put((float) moments.meanSquare());
    }
    WaveletEnergies bands = kernels.waveletEnergies(gray);
    for (float[] band : List.of(bands.x(), bands.y(), bands.xy())) {
      features.put((float) Sharpness.ofSharpest(Sharpness.meanSquares(band, bands.columns())));
    }
    return features.array();
  }
}
