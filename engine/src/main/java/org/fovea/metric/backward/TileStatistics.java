package org.fovea.metric.backward;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Filters;
import org.fovea.kernels.HostKernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Pending;
import org.fovea.kernels.Plane;
import org.fovea.kernels.StepProfiles;
import org.fovea.kernels.TileFormula;
import org.fovea.kernels.TileGrid;
import org.fovea.metric.Extractor;
import org.fovea.metric.tiles.Blockiness;
import org.fovea.stages.Reframing;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;

/** Detail, sharpness, noise, scene statistics, colour, exposure and blockiness. */
public final class TileStatistics implements Extractor {
  /** The coarsest scale must still hold a tile. */
  public static final int SIDE = 96;

  private static final int SCALES = 4;
  private static final List<Channel> OPPONENTS = List.of(Channel.RED_GREEN, Channel.YELLOW_BLUE);
  private static final int[] PERIODS = {4, 8, 16};

  @Override
  public Task.Needs needs() {
    return Task.Needs.sidesOf(16);
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (int scale = 0; scale < SCALES; scale++) {
      String prefix = "scale" + (scale + 1) + "_";
      names.addAll(TileFeatures.STRUCTURE.names(prefix));
      if (scale > 0) {
        names.addAll(List.of(prefix + "mscn_deviation", prefix + "mscn_shape"));
        names.addAll(TileFeatures.MSCN.names(prefix + "mscn_"));
      }
    }
    names.addAll(TileFeatures.EXPOSURE.names(""));
    for (Channel channel : OPPONENTS) {
      String name = channel.name().toLowerCase(Locale.ROOT);
      for (int scale = 1; scale < SCALES; scale++) {
        names.addAll(TileFeatures.COLOUR_DETAIL.names(name + "_scale" + (scale + 1) + "_"));
        if (scale == 1) {
          names.addAll(TileFeatures.COLOUR_CAST.names(name));
        }
      }
    }
    names.addAll(TileFeatures.CHROMA.names(""));
    IntStream.of(PERIODS).forEach(period -> names.add("blockiness_" + period));
    return List.copyOf(names);
  }

  @Override
  public float[] extract(Stages stages) {
    return queue(stages.view(new Reframing.Viewed(SIDE))).get();
  }

  /** Asks for the features of a picture whose sides are at least {@link #SIDE}, without waiting. */
  public static Pending<float[]> queue(Stages anywhere) {
    Stages stages = anywhere.onHost();
    HostKernels kernels = (HostKernels) stages.kernels();
    List<Pending<double[]>> parts = new ArrayList<>();
    for (int scale = 0; scale < SCALES; scale++) {
      parts.add(TileFeatures.STRUCTURE.of(kernels, stages.grid(scale)));
      // At full size these cost a quarter of the metric's time, and tell next to nothing more.
      if (scale > 0) {
        parts.add(naturalness(kernels, stages.gray(scale)));
      }
    }
    parts.add(TileFeatures.EXPOSURE.of(kernels, stages.grid(1)));
    parts.addAll(colour(stages));
    parts.add(kernels.stepProfiles(stages.gray()).map(TileStatistics::blockiness));
    return Pending.all(parts)
        .map(all -> Filters.toFloats(all.stream().flatMapToDouble(Arrays::stream).toArray()));
  }

  /** The spread, shape and neighbour correlation of the MSCN coefficients. */
  private static Pending<double[]> naturalness(HostKernels kernels, Plane gray) {
    try (Plane z = kernels.mscn(gray)) {
      Pending<Moments> moments = kernels.moments(z);
      return TileFeatures.MSCN
          .of(kernels, kernels.tiles(z, 8))
          .map(pooled -> withMoments(moments.get(), pooled));
    }
  }

  private static double[] withMoments(Moments moments, double[] pooled) {
    double variance = moments.meanSquare() + 1e-3;
    double[] features = new double[2 + pooled.length];
    features[0] = Math.sqrt(variance);
    features[1] = moments.meanMagnitude() / Math.sqrt(variance);
    for (int i = 0; i < pooled.length; i++) {
      features[2 + i] = i < TileFeatures.MSCN_STEPS ? pooled[i] / variance : pooled[i];
    }
    return features;
  }

  private static List<Pending<double[]>> colour(Stages stages) {
    HostKernels kernels = (HostKernels) stages.kernels();
    List<Pending<double[]>> parts = new ArrayList<>();
    List<TileGrid> finest = new ArrayList<>(List.of(stages.grid(1)));
    for (Channel channel : OPPONENTS) {
      Plane plane = kernels.halve(stages.raster(), channel);
      for (int scale = 1; scale < SCALES; scale++) {
        if (scale > 1) {
          try (Plane larger = plane) {
            plane = kernels.halve(larger);
          }
        }
        TileGrid grid = kernels.tiles(plane, 8);
        parts.add(TileFeatures.COLOUR_DETAIL.of(kernels, grid));
        if (scale == 1) {
          parts.add(TileFeatures.COLOUR_CAST.of(kernels, grid));
          finest.add(grid);
        }
      }
    }
    parts.add(TileFeatures.CHROMA.of(kernels, finest.toArray(TileGrid[]::new)));
    return parts;
  }

  private static double[] blockiness(StepProfiles profiles) {
    return IntStream.of(PERIODS)
        .mapToDouble(period -> TileFormula.log2((float) Blockiness.of(profiles, period) + 0.03f))
        .toArray();
  }
}
