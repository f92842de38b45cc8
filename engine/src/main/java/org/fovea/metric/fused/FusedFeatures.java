package org.fovea.metric.fused;

import static org.fovea.metric.fused.RankBands.COARSE;
import static org.fovea.metric.fused.RankBands.FINE;
import static org.fovea.metric.fused.TileMaps.log2;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fovea.Picture;
import org.fovea.kernels.Backend;
import org.fovea.kernels.Backends;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Plane;
import org.fovea.kernels.TestPicture;
import org.fovea.metric.Extractor;
import org.fovea.pipeline.StageClock;
import org.fovea.pipeline.Stages;

/**
 * Detail, sharpness, noise, scene statistics, colour, exposure and blockiness. The small constants
 * are floors at about the level of 8-bit rounding, under which ratios mean nothing.
 */
final class FusedFeatures implements Extractor {
  /** The coarsest scale must still hold a tile. */
  static final int SIDE = 96;

  private static final int SCALES = 4;

  @Override
  public int minimumSide() {
    return 16;
  }

  @Override
  public List<String> names() {
    TestPicture any = TestPicture.leaves(SIDE, SIDE, 0);
    try (Backend backend = Backends.reference();
        Stages stages =
            new Stages(Picture.ofRgb(any.pixels(), SIDE, SIDE), backend::open, new StageClock())) {
      return measure(stages).names();
    }
  }

  @Override
  public float[] extract(Stages stages) {
    return measure(stages.viewed(SIDE)).values();
  }

  private static FeatureList measure(Stages stages) {
    FeatureList features = new FeatureList();
    for (int scale = 0; scale < SCALES; scale++) {
      structure(features, "scale" + (scale + 1), new TileMaps(stages.tiles(scale)));
      // At full size these cost a quarter of the metric's time, and tell next to nothing more.
      if (scale > 0) {
        naturalness(features, "scale" + (scale + 1), stages.kernels(), stages.gray(scale));
      }
    }
    exposure(features, new TileMaps(stages.tiles(1)));
    colour(features, stages);
    for (int period : new int[] {4, 8, 16}) {
      features.add(
          "blockiness_" + period,
          log2((float) Blockiness.of(stages.stepProfiles(), period) + 0.03f));
    }
    return features;
  }

  private static void structure(FeatureList features, String scale, TileMaps t) {
    float[] detail = t.map(i -> log2(t.energy(i) + 0.25f));
    // Blur takes second differences away faster than first ones; a shaken camera does so one way.
    float[] sharpness = t.map(i -> log2((t.bendX[i] + t.bendY[i] + 2) / (t.energy(i) + 40)));
    features.addBands(scale + "_detail", detail, FINE);
    features.addBands(scale + "_sharpness", sharpness, FINE);
    features.addBands(scale + "_noise", t.map(i -> log2(t.noise[i] + 0.25f)), FINE);
    features.addBands(scale + "_steepness", t.map(i -> t.peak[i] / (t.range(i) + 16)), FINE);
    features.addBands(
        scale + "_weaker_axis", t.map(i -> log2(Math.min(t.bendX[i], t.bendY[i]) + 0.25f)), FINE);
    features.addBands(
        scale + "_grain",
        t.map(i -> log2((t.noise[i] + 0.25f) / (t.variation[i] + 0.25f))),
        COARSE);
    features.addBands(
        scale + "_evenness",
        t.map(i -> (t.variation[i] * t.variation[i] + 0.25f) / (t.energy(i) + 0.25f)),
        COARSE);
    features.addBands(
        scale + "_relative_detail",
        t.map(i -> detail[i] - 2 * log2(Math.max(0, t.mean[i]) + 16)),
        COARSE);
    features.add(scale + "_central_detail", t.centreExcess(detail));
    features.add(scale + "_central_sharpness", t.centreExcess(sharpness));
    features.add(scale + "_stillness", Math.sqrt(TileMaps.mean(t.stillness) + 1e-3));
    features.add(
        scale + "_stillness_at_edges",
        Math.sqrt(TileMaps.mean(t.map(i -> t.stillness[i] * t.range(i))) + 0.01));
    double axes = TileMaps.mean(t.map(i -> (t.stepX[i] - t.stepY[i]) / (t.energy(i) + 4)));
    double diagonals =
        TileMaps.mean(t.map(i -> (t.falling[i] - t.rising[i]) / (t.falling[i] + t.rising[i] + 4)));
    features.add(scale + "_axis_bias", Math.abs(axes));
    features.add(scale + "_diagonal_bias", Math.abs(diagonals));
    features.add(
        scale + "_coherence",
        TileMaps.mean(
            t.map(
                i ->
                    (Math.abs(t.stepX[i] - t.stepY[i]) + Math.abs(t.falling[i] - t.rising[i]) / 2)
                        / (t.energy(i) + 4))));
  }

  /** The spread, shape and neighbour correlation of the MSCN coefficients. */
  private static void naturalness(FeatureList features, String scale, Kernels kernels, Plane gray) {
    try (Plane z = kernels.mscn(gray)) {
      Moments moments = kernels.moments(z);
      double variance = moments.meanSquare() + 1e-3;
      features.add(scale + "_mscn_deviation", Math.sqrt(variance));
      features.add(scale + "_mscn_shape", moments.meanMagnitude() / Math.sqrt(variance));
      TileMaps t = new TileMaps(kernels.tiles(z, 8));
      features.add(scale + "_mscn_axis_steps", TileMaps.mean(t.map(t::energy)) / variance);
      features.add(
          scale + "_mscn_diagonal_steps",
          TileMaps.mean(t.map(i -> t.falling[i] + t.rising[i])) / variance);
      features.addBands(
          scale + "_mscn_detail", t.map(i -> (float) Math.sqrt(t.energy(i) + 1e-3)), FINE);
      features.addBands(scale + "_mscn_skew", t.map(i -> t.max[i] + t.min[i]), COARSE);
      features.addBands(scale + "_mscn_peak", t.map(t::range), COARSE);
    }
  }

  private static void exposure(FeatureList features, TileMaps t) {
    features.addBands("brightness", t.mean, FINE);
    features.addBands("highlights", t.max, FINE);
    features.addBands("shadows", t.min, FINE);
    features.add(
        "blown_out",
        Math.sqrt(1e-3 + TileMaps.mean(t.map(i -> Math.max(0, t.mean[i] - 235) / 20))));
    features.add(
        "crushed", Math.sqrt(1e-3 + TileMaps.mean(t.map(i -> Math.max(0, 20 - t.mean[i]) / 20))));
    features.add("central_brightness", t.centreExcess(t.mean));
    features.add("contrast", deviation(t.mean));
  }

  private static void colour(FeatureList features, Stages stages) {
    Kernels kernels = stages.kernels();
    List<float[]> means = new ArrayList<>();
    for (Channel channel : List.of(Channel.RED_GREEN, Channel.YELLOW_BLUE)) {
      String name = channel.name().toLowerCase(Locale.ROOT);
      Plane plane = kernels.channel(stages.raster(), channel);
      for (int scale = 1; scale < SCALES; scale++) {
        try (Plane larger = plane) {
          plane = kernels.halve(larger);
        }
        TileMaps t = new TileMaps(kernels.tiles(plane, 8));
        features.addBands(
            name + "_scale" + (scale + 1) + "_detail",
            t.map(i -> log2(t.energy(i) + 0.1f)),
            COARSE);
        features.addBands(
            name + "_scale" + (scale + 1) + "_noise", t.map(i -> log2(t.noise[i] + 0.2f)), COARSE);
        if (scale == 1) {
          features.addBands(name, t.mean, COARSE);
          features.add(name + "_contrast", Math.sqrt(deviation(t.mean) + 0.1));
          means.add(t.mean);
        }
      }
    }
    TileMaps gray = new TileMaps(stages.tiles(1));
    float[] chroma =
        gray.map(
            i ->
                (float)
                    Math.sqrt(
                        means.get(0)[i] * means.get(0)[i] + means.get(1)[i] * means.get(1)[i]));
    features.addBands("chroma", gray.map(i -> log2(chroma[i] + 4)), FINE);
    features.addBands(
        "saturation", gray.map(i -> chroma[i] / (Math.max(0, gray.mean[i]) + 16)), COARSE);
    features.add("central_chroma", gray.centreExcess(chroma));
  }

  private static double deviation(float[] map) {
    double mean = TileMaps.mean(map);
    double squares = 0;
    for (float value : map) {
      squares += (value - mean) * (value - mean);
    }
    return Math.sqrt(squares / map.length);
  }
}
