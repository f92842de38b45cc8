package org.fovea.metric.backward;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fovea.Picture;
import org.fovea.kernels.Pending;
import org.fovea.metric.Extractor;
import org.fovea.metric.ShippedModels;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.interpreter.Interpreter;
import org.fovea.models.onnx.Graphs;
import org.fovea.models.onnx.Patch;
import org.fovea.models.onnx.PixelGraph;
import org.fovea.pixels.FixedViews;
import org.fovea.pixels.Viewing;
import org.fovea.stages.NetworkHandle;
import org.fovea.stages.Networks;
import org.fovea.stages.Reframing;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;

/**
 * The statistics, and then the features of the small network that ships. Users' models stand on
 * that network's file, so another network would be another feature version.
 */
public final class StatisticsAndNetwork implements Extractor {
  /** What is done to a picture first, in words, for model cards. */
  public static final String PREPROCESSING =
      "plain borders are cut; " + Viewing.RULE + "; the networks take views of bounded size";

  private static final String NETWORK = "fused-2";
  private static final int NETWORK_FEATURES = 448;

  private final TileStatistics statistics = new TileStatistics();
  private final NetworkHandle network;

  public StatisticsAndNetwork(Networks networks) {
    network =
        networks.shipped(
            PixelGraph.fixed(
                NETWORK, () -> Graphs.shipped(NETWORK), FixedViews.HALF, 2 * FixedViews.HALF),
            onnx -> new Interpreter(onnx)::run);
  }

  /** The network was trained on the same images as the model that ships with it. */
  public static boolean learnedFrom(long fingerprint) {
    return ShippedModels.named("fused@a783207f").hasSeen(fingerprint);
  }

  /** The picture that is measured: without its borders, and at viewing size. */
  public static Picture prepared(Stages stages) {
    return viewed(stages).picture();
  }

  private static Stages viewed(Stages stages) {
    return stages.view(new Reframing.BordersCut()).view(new Reframing.Shrunk());
  }

  @Override
  public Task.Needs needs() {
    return statistics.needs().halving();
  }

  @Override
  public List<String> names() {
    return Stream.concat(
            statistics.names().stream(),
            IntStream.range(0, NETWORK_FEATURES).mapToObj(i -> "network_" + i))
        .toList();
  }

  @Override
  public float[] extract(Stages stages) {
    return queue(stages).get();
  }

  /** Asks for the features without waiting. They are taken once, however many ask. */
  public Pending<float[]> queue(Stages stages) {
    return stages.features(
        StatisticsAndNetwork.class,
        () -> {
          Pending<float[]> counted =
              TileStatistics.queue(viewed(stages).view(new Reframing.Viewed(TileStatistics.SIDE)));
          Picture view = FixedViews.overviewAndFragments(prepared(stages));
          Pending<float[][]> learned =
              network.run(stages, Patch.of(view.pixels(), view.width(), view.height()));
          return () -> Vectors.joined(counted.get(), learned.get()[0]);
        });
  }
}
