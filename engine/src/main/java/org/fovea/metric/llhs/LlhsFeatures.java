package org.fovea.metric.llhs;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fovea.Predictor;
import org.fovea.kernels.Binning;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Dictionary;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Neighbour;
import org.fovea.kernels.Plane;
import org.fovea.kernels.Raster;
import org.fovea.metric.Extractor;
import org.fovea.pipeline.Stages;
import org.fovea.text.Names;

/** At each of five scales: 300 bins of colour statistics, and 100 of prediction residuals. */
record LlhsFeatures(Predictor predictor) implements Extractor {
  private static final int SCALES = 5;
  private static final int RESIDUAL_REACH = 50;
  private static final int COUNT = SCALES * (3 * Neighbour.TOTAL_BINS + 2 * RESIDUAL_REACH);
  private static final List<Channel> CHANNELS = List.of(Channel.RED, Channel.GREEN, Channel.BLUE);

  /** The last scale must still hold a pair of neighbours, or a patch. */
  @Override
  public int minimumSide() {
    int last = predictor == Predictor.AR ? 2 : Dictionary.SIDE;
    return ((last - 1) << (SCALES - 1)) + 1;
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (int scale = 1; scale <= SCALES; scale++) {
      for (Channel channel : CHANNELS) {
        for (Neighbour neighbour : Neighbour.values()) {
          String kind =
              neighbour == Neighbour.NONE ? "mscn" : neighbour.name().toLowerCase(Locale.ROOT);
          for (int bin = 0; bin < Neighbour.BINS; bin++) {
            names.add("scale" + scale + "_" + Names.of(channel) + "_" + kind + "_" + bin);
          }
        }
      }
      for (int bin = 0; bin < 2 * RESIDUAL_REACH; bin++) {
        names.add("scale" + scale + "_residual_" + bin);
      }
    }
    return names;
  }

  @Override
  public float[] extract(Stages stages) {
    Kernels kernels = stages.kernels();
    FloatBuffer features = FloatBuffer.allocate(COUNT);
    Raster raster = stages.raster();
    for (int scale = 0; scale < SCALES; scale++) {
      List<Plane> halves = new ArrayList<>();
      for (Channel channel : CHANNELS) {
        try (Plane plane = kernels.channel(raster, channel)) {
          putCoefficients(kernels, plane, features);
          halves.add(kernels.halve(plane));
        }
      }
      Plane gray = scale == 0 ? stages.gray() : kernels.gray(raster);
      Plane prediction =
          scale == 0 ? stages.prediction(predictor) : stages.predict(gray, predictor);
      int[] counts = kernels.residualHistogram(gray, prediction, Binning.FLOOR);
      for (int residual = -RESIDUAL_REACH; residual < RESIDUAL_REACH; residual++) {
        features.put(counts[Binning.ZERO + residual] / ((float) gray.width() * gray.height()));
      }
      raster = kernels.pack(halves.get(0), halves.get(1), halves.get(2));
      halves.forEach(Plane::close);
    }
    return features.array();
  }

  private static void putCoefficients(Kernels kernels, Plane plane, FloatBuffer features) {
    try (Plane coefficients = kernels.mscn(plane)) {
      int[] counts = kernels.neighbourHistograms(coefficients);
      for (Neighbour neighbour : Neighbour.values()) {
        float samples = neighbour.samples(plane.width(), plane.height());
        for (int bin = 0; bin < Neighbour.BINS; bin++) {
          features.put(counts[neighbour.ordinal() * Neighbour.BINS + bin] / samples);
        }
      }
    }
  }
}
