package org.fovea.metric.fused;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fovea.Metric;
import org.fovea.Picture;
import org.fovea.kernels.Offload;
import org.fovea.kernels.Pending;
import org.fovea.metric.Extractor;
import org.fovea.metric.ShippedModels;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.interpreter.Interpreter;
import org.fovea.models.onnx.Graphs;
import org.fovea.models.onnx.Patch;
import org.fovea.models.onnx.PixelGraph;
import org.fovea.pixels.NetworkView;
import org.fovea.pixels.Pictures;
import org.fovea.stages.NetworkHandle;
import org.fovea.stages.Networks;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;

/**
 * What the small network that ships makes of a picture, and then how small the picture is. Users'
 * models stand on that network's file, so another network would be another feature version.
 */
public final class NetworkFeatures implements Extractor {
  /** What is done to a picture first, in words, for model cards. */
  public static final String PREPROCESSING = "plain borders are cut; " + NetworkView.RULE;

  private static final String NETWORK = "fused-3";
  private static final int OUTPUTS = 768;
  private static final int LEAST_SIDE = 16;

  /** The side of a square with about as few pixels as the smallest pictures that were rated. */
  private static final double FULL_SIDE = 300;

  private final NetworkHandle network;

  public NetworkFeatures(Networks networks) {
    network =
        networks.shipped(
            PixelGraph.fixed(
                NETWORK, () -> Graphs.shipped(NETWORK), NetworkView.WIDTH, NetworkView.HEIGHT),
            onnx -> new Interpreter(onnx)::run);
  }

  /** The network was trained on the same images as the model that ships with it. */
  public static boolean learnedFrom(long fingerprint) {
    return ShippedModels.of(Metric.FUSED).hasSeen(fingerprint);
  }

  /** What the networks are shown of a picture. */
  public static Patch view(Stages stages) {
    Picture view = stages.networkView();
    return Patch.of(view.pixels(), view.width(), view.height());
  }

  @Override
  public Task.Needs needs() {
    return Task.Needs.sidesOf(LEAST_SIDE).offloading(Offload.JPEG, Offload.VIEW);
  }

  @Override
  public List<String> names() {
    return Stream.concat(
            IntStream.range(0, OUTPUTS).mapToObj(i -> "network_" + i), Stream.of("smallness"))
        .toList();
  }

  @Override
  public float[] extract(Stages stages) {
    return queue(stages).get();
  }

  @Override
  public Optional<float[]> ifNotSmall(float[] features) {
    int last = features.length - 1;
    return Optional.of(features)
        .filter(own -> own[last] > 0)
        .map(own -> Arrays.copyOf(Arrays.copyOf(own, last), last + 1));
  }

  /** Asks for the features without waiting. They are taken once, however many ask. */
  public Pending<float[]> queue(Stages stages) {
    // Shrinking hides faults, so the network cannot tell a thumbnail from a flawless picture.
    float[] smallness = {
      (float) Math.max(0, Pictures.octavesUnder(stages.width() * stages.height(), FULL_SIDE))
    };
    return stages.features(
        NetworkFeatures.class,
        () ->
            network
                .run(stages, view(stages))
                .map(outputs -> Vectors.joined(outputs[0], smallness)));
  }
}
