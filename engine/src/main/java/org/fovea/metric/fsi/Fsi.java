package org.fovea.metric.fsi;

import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.Picture;
import org.fovea.Predictor;
import org.fovea.kernels.Binning;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Plane;
import org.fovea.metric.Residuals;
import org.fovea.metric.Selection;
import org.fovea.models.algebra.Vectors;
import org.fovea.pipeline.Stages;
import org.fovea.pipeline.Task;
import org.fovea.text.Numbers;

/** FSI, by Liu, Zhai, Gu, Liu, Zhao and Gao: the entropy of the residual where people look. */
public final class Fsi {
  /** Goes up if signatures ever change, so that cached ones are not mixed with new ones. */
  public static final int VERSION = 1;

  private Fsi() {}

  /** The task that gives the signature. */
  public static Task<Double> task(FsiOptions options) {
    return new Task<>(
        Metric.FSI, describe(options), minimumSide(options), stages -> signature(stages, options));
  }

  /** The options in one word, for rows and signature files. */
  public static String describe(FsiOptions options) {
    String predictor = options.predictor() == Predictor.AR ? "ar" : "sparse" + options.sparsity();
    boolean all = options.saliency() == FsiOptions.Saliency.NONE;
    return "fsi@"
        + predictor
        + "-"
        + options.saliency()
        + (all ? "" : Numbers.plain(options.salientShare()));
  }

  static int minimumSide(FsiOptions options) {
    return options.saliency() == FsiOptions.Saliency.GBVS ? Gbvs.MINIMUM_SIDE : 16;
  }

  private static double signature(Stages stages, FsiOptions options) {
    if (options.saliency() == FsiOptions.Saliency.NONE) {
      return Residuals.entropy(
          stages
              .kernels()
              .residualHistogram(stages.gray(), prediction(stages, options), Binning.NEAREST));
    }
    float[] residuals = residuals(stages, options);
    float[] saliency = saliency(stages.picture(), options.saliency()).values();
    int wanted = (int) Math.max(1, Filters.round(options.salientShare() * saliency.length));
    float least = Selection.kthLargest(saliency, wanted);
    int[] counts = new int[Binning.COUNT];
    int tied = wanted;
    for (int i = 0; i < saliency.length; i++) {
      if (saliency[i] > least) {
        counts[Binning.NEAREST.index(residuals[i])]++;
        tied--;
      }
    }
    for (int i = 0; tied > 0; i++) {
      if (saliency[i] == least) {
        counts[Binning.NEAREST.index(residuals[i])]++;
        tied--;
      }
    }
    return Residuals.entropy(counts);
  }

  private static Plane prediction(Stages stages, FsiOptions options) {
    boolean usual =
        options.predictor() == Predictor.AR || options.sparsity() == FsiOptions.DEFAULT.sparsity();
    return usual
        ? stages.prediction(options.predictor())
        : stages.kernels().predictSparse(stages.gray(), options.sparsity());
  }

  /** Gray less its prediction. */
  static float[] residuals(Stages stages, FsiOptions options) {
    float[] residuals = stages.kernels().download(stages.gray());
    Vectors.addScaled(residuals, -1, stages.kernels().download(prediction(stages, options)));
    return residuals;
  }

  /** The map at the picture's size. */
  static Field saliency(Picture picture, FsiOptions.Saliency model) {
    Field small =
        switch (model) {
          case GBVS -> Gbvs.map(picture);
          case SIGNATURE -> ImageSignature.map(picture);
          case NONE -> Field.of(1, 1, (x, y) -> 1);
        };
    return small.resized(picture.width(), picture.height());
  }
}
