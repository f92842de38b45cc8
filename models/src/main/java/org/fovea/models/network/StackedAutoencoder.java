package org.fovea.models.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.fovea.models.algebra.Activation;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.models.regression.ScoreScale;
import org.fovea.models.statistics.Split;

/** Trains the network of Liu, Gu, Wang, Zhao and Gao, section II-C. */
public final class StackedAutoencoder {
  private static final int[] HIDDEN = {200, 40, 6};
  private static final double RHO = 0.1;
  private static final double BETA = 3;
  private static final double DECAY = 1e-4;
  private static final int MAX_ITERATIONS = 1000;

  /**
   * The paper gives no length for fine-tuning. Run to convergence, 400,000 weights learn a thousand
   * ratings by heart, so it goes in rounds and keeps the round that does best on images set aside.
   */
  private static final int ROUNDS = 12;

  private static final int ROUND_ITERATIONS = 15;
  private static final double SET_ASIDE = 0.15;

  private StackedAutoencoder() {}

  public static Committee fit(Samples samples, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Scaling scaling = Scaling.range(samples.features(), Scaling.Compression.ROOT, 0, 1);
    ScoreScale scale = ScoreScale.standard(samples.scores());
    Matrix inputs = scaling.apply(samples.features());
    Matrix targets =
        new Matrix(samples.size(), 1, Vectors.toFloats(scale.toTargets(samples.scores())));

    List<Layer> layers = new ArrayList<>();
    Matrix codes = inputs;
    for (int units : HIDDEN) {
      Layer encoder = pretrain(codes, units, random);
      layers.add(encoder);
      codes = encoder.activate(encoder.sums(codes));
    }
    Layer output = Layer.random(codes.columns(), 1, Activation.LINEAR, random);
    Objective.of(new Network(List.of(output)), codes, Loss.squared(targets), DECAY)
        .minimise(MAX_ITERATIONS);
    layers.add(output);

    Network network = new Network(layers);
    fineTune(network, inputs, targets, Split.random(samples.groups(), SET_ASIDE, random));
    return new Committee(scaling, scale, List.of(network), 1);
  }

  private static Layer pretrain(Matrix inputs, int units, SplittableRandom random) {
    Layer encoder = Layer.random(inputs.columns(), units, Activation.SIGMOID, random);
    Layer decoder = Layer.random(units, inputs.columns(), Activation.SIGMOID, random);
    Map<Integer, Loss> losses = Map.of(0, Loss.sparsity(RHO, BETA), 1, Loss.squared(inputs));
    new Objective(new Network(List.of(encoder, decoder)), inputs, losses, DECAY)
        .minimise(MAX_ITERATIONS);
    return encoder;
  }

  private static void fineTune(Network network, Matrix inputs, Matrix targets, Split split) {
    Objective training =
        Objective.of(
            network,
            inputs.select(split.train()),
            Loss.squared(targets.select(split.train())),
            DECAY);
    Objective check =
        Objective.of(
            network, inputs.select(split.test()), Loss.squared(targets.select(split.test())), 0);
    float[] best = network.weights();
    float[] unused = new float[best.length];
    double lowest = check.evaluate(best, unused);
    for (int round = 0; round < ROUNDS; round++) {
      training.minimise(ROUND_ITERATIONS);
      float[] weights = network.weights();
      double cost = check.evaluate(weights, unused);
      if (cost < lowest) {
        lowest = cost;
        best = weights;
      }
    }
    network.setWeights(best);
  }
}
