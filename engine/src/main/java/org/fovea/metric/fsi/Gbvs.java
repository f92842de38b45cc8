package org.fovea.metric.fsi;

import java.util.Arrays;
import org.fovea.Picture;
import org.fovea.kernels.Filters;
import org.fovea.models.algebra.Vectors;

/** Graph-based visual saliency, by Harel, Koch and Perona. */
final class Gbvs {
  static final int MINIMUM_SIDE = 128;

  private static final int MAP_SIDE = 32;
  private static final double TOLERANCE = 1e-4;
  private static final int MAX_STEPS = 10_000;

  private final int width;
  private final int height;

  /** How strongly each two nodes are joined, by their distance alone. */
  private final float[][] nearness;

  private final float[][] edges;

  private Gbvs(int width, int height) {
    this.width = width;
    this.height = height;
    double sigma = 0.15 * (width + height) / 2;
    Field falloff =
        Field.of(width, height, (x, y) -> StrictMath.exp(-(x * x + y * y) / (2 * sigma * sigma)));
    nearness = new float[width * height][];
    Arrays.setAll(
        nearness,
        node ->
            falloff
                .map((x, y) -> falloff.at(Math.abs(x - node % width), Math.abs(y - node / width)))
                .values());
    edges = new float[nearness.length][nearness.length];
  }

  /** The small map, at most 32 samples a side, from 0 to 1. */
  static Field map(Picture picture) {
    double scale = (double) MAP_SIDE / Math.max(picture.width(), picture.height());
    Gbvs graph =
        new Gbvs(
            (int) Math.max(1, Filters.round(picture.width() * scale)),
            (int) Math.max(1, Filters.round(picture.height() * scale)));
    float[] sum = new float[graph.nearness.length];
    for (Field feature : GbvsFeatures.of(picture)) {
      float[] mass =
          graph.equilibrium(feature.resized(graph.width, graph.height).normalised().values());
      for (int i = 0; i < sum.length; i++) {
        sum[i] += mass[i] * (float) Math.sqrt(mass[i]);
      }
    }
    return new Field(graph.width, graph.height, sum)
        .faded(4)
        .normalised()
        .blurred(3, 0.64)
        .normalised();
  }

  /** Where a random walk gathers when it prefers near nodes whose values differ. */
  private float[] equilibrium(float[] values) {
    int nodes = values.length;
    float[] degrees = new float[nodes];
    for (int node = 0; node < nodes; node++) {
      join(values, values[node], nearness[node], edges[node]);
      // The edges are symmetric, so adding rows gives the sum of each.
      Vectors.addScaled(degrees, 1, edges[node]);
    }
    float[] mass = new float[nodes];
    Arrays.fill(mass, 1f / nodes);
    for (int step = 0; step < MAX_STEPS && degrees[0] > 0; step++) {
      float[] next = new float[nodes];
      for (int node = 0; node < nodes; node++) {
        Vectors.addScaled(next, degrees[node] > 0 ? mass[node] / degrees[node] : 0, edges[node]);
      }
      Vectors.addScaled(mass, -1, next);
      double change = Math.sqrt(Vectors.dot(mass, mass));
      mass = next;
      if (change <= TOLERANCE) {
        break;
      }
    }
    return mass;
  }

  private static void join(float[] values, float own, float[] near, float[] edge) {
    for (int i = 0; i < edge.length; i++) {
      edge[i] = Math.abs(values[i] - own) * near[i];
    }
  }
}
