package org.fovea.metric.sfa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fovea.Picture;
import org.fovea.image.Pictures;
import org.fovea.metric.Extractor;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.backbone.BackboneSession;
import org.fovea.pipeline.Networks;
import org.fovea.pipeline.Stages;
import org.fovea.text.Names;

/** For each layer and then each {@link Statistic}, a value for every channel. */
final class SfaFeatures implements Extractor {
  private final Networks networks;
  private final Networks.Cut cut;
  private final int stride;
  private final int side;
  private final int[] channels;

  SfaFeatures(Networks networks, List<String> layers, int stride) {
    this.networks = networks;
    this.stride = stride;
    cut = new Networks.Cut(layers, false);
    side = networks.backbone().patch();
    channels = networks.channels(cut);
  }

  int[] channels() {
    return channels.clone();
  }

  @Override
  public int minimumSide() {
    return 16;
  }

  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>();
    for (int layer = 0; layer < channels.length; layer++) {
      for (Statistic statistic : Statistic.values()) {
        for (int channel = 0; channel < channels[layer]; channel++) {
          names.add(cut.layers().get(layer) + "_" + Names.of(statistic) + "_" + channel);
        }
      }
    }
    return names;
  }

  @Override
  public float[] extract(Stages stages) {
    Picture picture = Pictures.mirroredTo(stages.picture(), side);
    List<BackboneSession.Corner> corners = new ArrayList<>();
    for (int y : starts(picture.height(), side, stride)) {
      for (int x : starts(picture.width(), side, stride)) {
        corners.add(new BackboneSession.Corner(x, y));
      }
    }
    // A row for each channel of every layer, with a value for each patch.
    float[][] values = new float[Arrays.stream(channels).sum()][corners.size()];
    int batch = networks.batch();
    for (int first = 0; first < corners.size(); first += batch) {
      List<BackboneSession.Corner> some =
          corners.subList(first, Math.min(corners.size(), first + batch));
      int row = 0;
      for (Matrix layer : networks.run(cut, stages, picture, some, side, side)) {
        for (int i = 0; i < layer.values().length; i++) {
          values[row + i % layer.columns()][first + i / layer.columns()] = layer.values()[i];
        }
        row += layer.columns();
      }
    }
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
