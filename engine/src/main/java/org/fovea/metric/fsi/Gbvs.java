package org.fovea.metric.fsi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fovea.Picture;
import org.fovea.kernels.Filters;
import org.fovea.kernels.GbvsPlan;
import org.fovea.models.algebra.Vectors;

/** Graph-based visual saliency, by Harel, Koch and Perona. */
final class Gbvs {
  static final int MINIMUM_SIDE = 128;

  private static final int MAP_SIDE = 32;
  private static final double TOLERANCE = 1e-4;
  private static final int MAX_STEPS = 10_000;
  private static final int BORDER = 4;
  private static final int BLUR_WINDOW = 3;
  private static final double BLUR_SIGMA = 0.64;
  private static final GbvsPlan.Constants CONSTANTS =
      new GbvsPlan.Constants(
          GbvsFeatures.halfGabors(),
          Filters.toFloats(GbvsFeatures.LINEAR),
          GbvsFeatures.opponents(),
          MAX_STEPS,
          (float) TOLERANCE,
          BORDER);

  /** As many as the JIT will still vectorise in one loop. */
  private static final int ROWS_AT_ONCE = 3;

  private final int width;
  private final int height;

  /** How strongly each two nodes are joined, by their distance alone. */
  private final float[][] nearness;

  private final float[][] edges;

  private Gbvs(int width, int height) {
    this.width = width;
    this.height = height;
    double sigma = sigma(width, height);
    Field falloff =
        Field.of(width, height, (x, y) -> StrictMath.exp(-(x * x + y * y) / (2 * sigma * sigma)));
    nearness = new float[width * height][];
    Arrays.setAll(
        nearness,
        node ->
            falloff
                .map((x, y) -> falloff.at(Math.abs(x - node % width), Math.abs(y - node / width)))
                .values());
    edges =
        new float[(nearness.length + ROWS_AT_ONCE - 1) / ROWS_AT_ONCE * ROWS_AT_ONCE]
            [nearness.length];
  }

  /** The small map, at most 32 samples a side, from 0 to 1. */
  static Field map(Picture picture) {
    Gbvs graph =
        new Gbvs(side(picture.width(), picture.height()), side(picture.height(), picture.width()));
    float[] sum = new float[graph.nearness.length];
    for (Field feature : GbvsFeatures.of(picture)) {
      float[] mass =
          graph.equilibrium(feature.resized(graph.width, graph.height).normalised().values());
      for (int i = 0; i < sum.length; i++) {
        sum[i] += mass[i] * (float) Math.sqrt(mass[i]);
      }
    }
    return new Field(graph.width, graph.height, sum)
        .faded(BORDER)
        .normalised()
        .blurred(BLUR_WINDOW, BLUR_SIGMA)
        .normalised();
  }

  private static int side(int own, int other) {
    return (int) Math.max(1, Filters.round(own * ((double) MAP_SIDE / Math.max(own, other))));
  }

  private static double sigma(int width, int height) {
    return 0.15 * (width + height) / 2;
  }

  /** The same steps for a GPU, up to the map at the picture's size. */
  static GbvsPlan plan(int width, int height) {
    int across = side(width, height);
    int down = side(height, width);
    List<GbvsPlan.Resizing> shrinking = new ArrayList<>();
    for (int halvings = 2; halvings < 2 + GbvsFeatures.LEVELS; halvings++) {
      shrinking.add(
          Resampler.cubic(width >> halvings, across)
              .with(Resampler.cubic(height >> halvings, down)));
    }
    return new GbvsPlan(
        CONSTANTS,
        shrinking,
        List.of(
            Resampler.gauss(across, BLUR_WINDOW, BLUR_SIGMA)
                .with(Resampler.gauss(down, BLUR_WINDOW, BLUR_SIGMA)),
            Resampler.cubic(across, width).with(Resampler.cubic(down, height))),
        sigma(across, down));
  }

  /** Where a random walk gathers when it prefers near nodes whose values differ. */
  private float[] equilibrium(float[] values) {
    int nodes = values.length;
    float[] degrees = new float[nodes];
    for (int node = 0; node < nodes; node++) {
      join(values, values[node], nearness[node], edges[node], degrees);
    }
    float[] mass = new float[nodes];
    Arrays.fill(mass, 1f / nodes);
    for (int step = 0; step < MAX_STEPS && degrees[0] > 0; step++) {
      float[] next = walk(mass, degrees);
      Vectors.addScaled(mass, -1, next);
      double change = Math.sqrt(Vectors.dot(mass, mass));
      mass = next;
      if (change <= TOLERANCE) {
        break;
      }
    }
    return mass;
  }

  private float[] walk(float[] mass, float[] degrees) {
    float[] shares = new float[edges.length];
    for (int node = 0; node < mass.length; node++) {
      shares[node] = degrees[node] > 0 ? mass[node] / degrees[node] : 0;
    }
    float[] next = new float[mass.length];
    for (int node = 0; node < edges.length; node += ROWS_AT_ONCE) {
      spread(shares, node, next);
    }
    return next;
  }

  private void spread(float[] shares, int node, float[] next) {
    float[] a = edges[node];
    float[] b = edges[node + 1];
    float[] c = edges[node + 2];
    float shareA = shares[node];
    float shareB = shares[node + 1];
    float shareC = shares[node + 2];
    for (int i = 0; i < next.length; i++) {
      next[i] += shareA * a[i] + shareB * b[i] + shareC * c[i];
    }
  }

  /** The edges are symmetric, so adding up their rows gives the sum of each. */
  private static void join(float[] values, float own, float[] near, float[] edge, float[] degrees) {
    for (int i = 0; i < edge.length; i++) {
      edge[i] = Math.abs(values[i] - own) * near[i];
      degrees[i] += edge[i];
    }
  }
}
