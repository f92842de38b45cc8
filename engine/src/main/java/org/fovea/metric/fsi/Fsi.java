package org.fovea.metric.fsi;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.Picture;
import org.fovea.Predictor;
import org.fovea.kernels.Binning;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Offload;
import org.fovea.kernels.Pending;
import org.fovea.kernels.Plane;
import org.fovea.kernels.Raster;
import org.fovea.metric.Residuals;
import org.fovea.metric.Selection;
import org.fovea.models.algebra.Vectors;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;

/** FSI, by Liu, Zhai, Gu, Liu, Zhao and Gao: the entropy of the residual where people look. */
public final class Fsi {
  /** Goes up if signatures ever change, so that cached ones are not mixed with new ones. */
  public static final int VERSION = 1;

  /** More pixels than this that tie for the last place are a plateau, of which only some count. */
  private static final int MOST_TIES = 8;

  private Fsi() {}

  /** The task that gives the signature. */
  public static Task<Double> task(FsiOptions options) {
    return new Task<>(
        Metric.FSI,
        options.id(),
        Task.Needs.sidesOf(minimumSide(options))
            .offloading(
                options.saliency() == FsiOptions.Saliency.GBVS ? Offload.SALIENCY : Offload.PLANES),
        stages -> signature(stages, options));
  }

  static int minimumSide(FsiOptions options) {
    return options.saliency() == FsiOptions.Saliency.GBVS ? Gbvs.MINIMUM_SIDE : 16;
  }

  private static double signature(Stages stages, FsiOptions options) {
    return Residuals.entropy(
        offloaded(stages, options).orElseGet(() -> counts(stages, options).get()));
  }

  private static Optional<int[]> offloaded(Stages stages, FsiOptions options) {
    int wanted = wanted(options, stages.width() * stages.height());
    return stages
        .offload(Offload.SALIENCY)
        .filter(any -> options.saliency() == FsiOptions.Saliency.GBVS)
        .map(
            gpu ->
                gpu.salientResiduals(
                        stages.raster(),
                        stages.gray(),
                        prediction(stages, options),
                        Gbvs.plan(stages.width(), stages.height()),
                        wanted)
                    .get())
        .filter(counts -> Arrays.stream(counts).sum() <= wanted + MOST_TIES);
  }

  /**
   * The share of the salient pixels that a GPU counts otherwise than the host, for its self-check.
   */
  public static double offloadError(Kernels kernels, Picture picture) {
    Raster raster = kernels.upload(picture.pixels(), picture.width(), picture.height());
    Plane gray = kernels.gray(raster);
    Plane other = kernels.channel(raster, Channel.RED);
    BitSet chosen = salient(picture, FsiOptions.DEFAULT);
    int[] expected = kernels.residualHistogram(gray, other, Binning.NEAREST, chosen).get();
    int[] found =
        kernels
            .pictures()
            .orElseThrow()
            .salientResiduals(
                raster,
                gray,
                other,
                Gbvs.plan(picture.width(), picture.height()),
                chosen.cardinality())
            .get();
    return IntStream.range(0, found.length).mapToDouble(i -> Math.abs(found[i] - expected[i])).sum()
        / chosen.cardinality();
  }

  private static int wanted(FsiOptions options, int pixels) {
    return (int) Math.max(1, Filters.round(options.salientShare() * pixels));
  }

  private static Pending<int[]> counts(Stages stages, FsiOptions options) {
    Kernels kernels = stages.kernels();
    Plane gray = stages.gray();
    if (options.saliency() == FsiOptions.Saliency.NONE) {
      return kernels.residualHistogram(gray, prediction(stages, options), Binning.NEAREST);
    }
    Supplier<BitSet> salient = () -> salient(stages.picture(), options);
    // A GPU predicts while the CPU finds the saliency.
    return options.predictor() == Predictor.AR
        ? kernels.residualHistogram(
            gray, prediction(stages, options), Binning.NEAREST, salient.get())
        : kernels.sparseResidualHistogram(gray, options.sparsity(), Binning.NEAREST, salient);
  }

  /** The most salient pixels. Of those that tie, the first are taken. */
  private static BitSet salient(Picture picture, FsiOptions options) {
    float[] saliency = saliency(picture, options.saliency()).values();
    int wanted = wanted(options, saliency.length);
    float least = Selection.kthLargest(saliency, wanted);
    BitSet chosen = new BitSet(saliency.length);
    // The map is smooth, so the chosen pixels lie in long runs.
    for (int end = 0; end < saliency.length; ) {
      int start = runEnd(saliency, end, least, false);
      end = runEnd(saliency, start, least, true);
      chosen.set(start, end);
    }
    for (int i = 0, tied = wanted - chosen.cardinality(); tied > 0; i++) {
      if (saliency[i] == least) {
        chosen.set(i);
        tied--;
      }
    }
    return chosen;
  }

  private static int runEnd(float[] values, int from, float limit, boolean above) {
    for (int i = from; i < values.length; i++) {
      if ((values[i] > limit) != above) {
        return i;
      }
    }
    return values.length;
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
