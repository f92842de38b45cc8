package org.fovea.metric.backward;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fovea.Picture;
import org.fovea.kernels.Pending;
import org.fovea.metric.Extractor;
import org.fovea.models.backbone.Backbone;
import org.fovea.models.onnx.Patch;
import org.fovea.stages.NetworkHandle;
import org.fovea.stages.Networks;
import org.fovea.stages.Reframing;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;

/** Each channel's spatial mean and deviation, from one pass over the whole picture. */
record PooledLayers(NetworkHandle network, List<String> layers, int[] channels, int side)
    implements Extractor {
  /** Pictures of {@code side} × {@code side} pixels are batched, and smaller ones mirrored out. */
  static PooledLayers of(Networks networks, Backbone backbone, List<String> layers, int side) {
    NetworkHandle network = networks.pooled(backbone, new Networks.Cut(layers, true), side, side);
    int[] widths = network.widths();
    int[] channels = IntStream.range(0, layers.size()).map(layer -> widths[2 * layer]).toArray();
    return new PooledLayers(network, layers, channels, side);
  }

  @Override
  public Task.Needs needs() {
    return Task.Needs.sidesOf(16).holding(network.hostBytes());
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (int layer = 0; layer < channels.length; layer++) {
      for (int channel = 0; channel < channels[layer]; channel++) {
        names.add(layers.get(layer) + "_mean_" + channel);
        names.add(layers.get(layer) + "_deviation_" + channel);
      }
    }
    return names;
  }

  @Override
  public float[] extract(Stages stages) {
    return queue(stages, stages.view(new Reframing.Viewed(side)).picture()).get();
  }

  /** Asks for the features of one view of a picture, without waiting. */
  Pending<float[]> queue(Stages stages, Picture view) {
    return network
        .run(stages, Patch.of(view.pixels(), view.width(), view.height()))
        .map(this::features);
  }

  private float[] features(float[][] pooled) {
    FloatBuffer features = FloatBuffer.allocate(2 * Arrays.stream(channels).sum());
    for (int layer = 0; layer < channels.length; layer++) {
      for (int channel = 0; channel < channels[layer]; channel++) {
        double mean = pooled[2 * layer][channel];
        double variance = pooled[2 * layer + 1][channel] - mean * mean;
        features.put((float) mean).put((float) Math.sqrt(Math.max(0, variance)));
      }
    }
    return features.array();
  }
}
