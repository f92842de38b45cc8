package org.fovea.metric.sfa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fovea.Picture;
import org.fovea.metric.Extractor;
import org.fovea.models.backbone.Backbone;
import org.fovea.models.onnx.Patch;
import org.fovea.pixels.Pictures;
import org.fovea.stages.NetworkHandle;
import org.fovea.stages.Networks;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;
import org.fovea.text.Names;

/** For each layer and then each {@link Statistic}, a value for every channel. */
final class SfaFeatures implements Extractor {
  private final NetworkHandle network;
  private final List<String> layers;
  private final int stride;
  private final int side;
  private final int[] channels;

  SfaFeatures(Networks networks, Backbone backbone, List<String> layers, int stride) {
    this.layers = layers;
    this.stride = stride;
    side = backbone.patch();
    network = networks.pooled(backbone, new Networks.Cut(layers, false), side, side);
    channels = network.widths();
  }

  int[] channels() {
    return channels.clone();
  }

  @Override
  public Task.Needs needs() {
    return Task.Needs.sidesOf(16).holding(network.hostBytes());
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (int layer = 0; layer < channels.length; layer++) {
      for (Statistic statistic : Statistic.values()) {
        for (int channel = 0; channel < channels[layer]; channel++) {
          names.add(layers.get(layer) + "_" + Names.of(statistic) + "_" + channel);
        }
      }
    }
    return names;
  }

  @Override
  public float[] extract(Stages stages) {
    Picture picture = Pictures.mirroredTo(stages.picture(), side);
    int[] lefts = starts(picture.width(), side, stride);
    int[] tops = starts(picture.height(), side, stride);
    int count = lefts.length * tops.length;
    // A row for each channel of every layer, with a value for each patch.
    float[][] values = new float[Arrays.stream(channels).sum()][count];
    network.runEach(
        stages,
        count,
        i ->
            Patch.of(
                picture.pixels(),
                picture.width(),
                lefts[i % lefts.length],
                tops[i / lefts.length],
                side,
                side),
        (outputs, patch) -> {
          int row = 0;
          for (float[] layer : outputs) {
            for (float value : layer) {
              values[row++][patch] = value;
            }
          }
        });
    return aggregate(values);
  }

  private float[] aggregate(float[][] values) {
    float[] features = new float[Statistic.COUNT * values.length];
    int row = 0;
    for (int width : channels) {
      for (int channel = 0; channel < width; channel++) {
        double[] statistics = Statistic.of(values[row + channel]);
        for (int s = 0; s < statistics.length; s++) {
          features[Statistic.COUNT * row + s * width + channel] = (float) statistics[s];
        }
      }
      row += width;
    }
    return features;
  }

  /** Where patches start along a line: at every stride, and a last one flush with the edge. */
  static int[] starts(int length, int side, int stride) {
    int last = length - side;
    return IntStream.concat(
            IntStream.iterate(0, at -> at < last, at -> at + stride), IntStream.of(last))
        .toArray();
  }
}
