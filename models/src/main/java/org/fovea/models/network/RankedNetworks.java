package org.fovea.models.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.fovea.models.algebra.Activation;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.models.regression.ScoreScale;

/**
 * Trains a committee of small ReLU networks on ratings and on known orders at once: squared error
 * for the rated images, and a margin between each step of a ladder and the next.
 *
 * <p>It uses AdamW on mini-batches with dropout on the inputs, which with few ratings and many
 * features does as well as a tuned kernel method, and with many does better.
 *
 * @param hidden the units in each hidden layer
 * @param dropout the share of inputs hidden at each step
 */
public record RankedNetworks(
    Scaling.Compression compression,
    int members,
    List<Integer> hidden,
    double dropout,
    double rate) {
  private static final int BATCH = 64;
  private static final int PAIRS = 16;
  private static final double PAIR_WEIGHT = 0.5;

  /** In deviations of the ratings. The first steps of a ladder, being faint, are asked for less. */
  private static final double MARGIN = 0.7;

  private static final int FAINT_STEPS = 2;

  /** Steps grow, and weight decay shrinks, with the root of the number of samples over this. */
  private static final double SMALL_SET = 1000;

  private static final int SMALL_SET_STEPS = 1000;
  private static final double SMALL_SET_DECAY = 3;

  /** Two neighbouring steps of a ladder. */
  private record Pair(float[] better, float[] worse, double margin) {}

  public Committee fit(Samples samples, long seed) {
    List<float[]> all = new ArrayList<>(samples.features());
    samples.ladders().forEach(all::addAll);
    Scaling scaling = Scaling.standard(all, compression);
    ScoreScale scale = ScoreScale.standard(samples.scores());
    List<Pair> pairs = new ArrayList<>();
    for (List<float[]> ladder : samples.ladders()) {
      List<float[]> scaled = ladder.stream().map(scaling::apply).toList();
      for (int step = 1; step < scaled.size(); step++) {
        pairs.add(
            new Pair(
                scaled.get(step - 1),
                scaled.get(step),
                MARGIN * Math.min(1, step / (FAINT_STEPS + 1.0))));
      }
    }
    Samples ready =
        new Samples(
            samples.features().stream().map(scaling::apply).toList(),
            scale.toTargets(samples.scores()),
            samples.groups(),
            samples.weights(),
            List.of());
    SplittableRandom random = new SplittableRandom(seed);
    List<Network> networks =
        Stream.generate(() -> train(ready, pairs, random)).limit(members).toList();
    float[] votes = new float[members];
    Arrays.fill(votes, 1);
    return new Committee(scaling, scale, networks, votes);
  }

  private Network train(Samples samples, List<Pair> pairs, SplittableRandom random) {
    List<Layer> layers = new ArrayList<>();
    int inputs = samples.features().get(0).length;
    for (int units : hidden) {
      layers.add(Layer.random(inputs, units, Activation.RELU, random));
      inputs = units;
    }
    layers.add(Layer.random(inputs, 1, Activation.LINEAR, random));
    Network network = new Network(layers);

    double size = Math.max(0.3, (samples.size() + pairs.size()) / SMALL_SET);
    int steps = (int) (SMALL_SET_STEPS * Math.pow(size, 0.75));
    double[] cumulative = samples.weights().clone();
    Arrays.parallelPrefix(cumulative, Double::sum);
    float[] weights = network.weights();
    float[] gradient = new float[weights.length];
    Adam adam = new Adam(weights.length, steps, rate, SMALL_SET_DECAY / Math.pow(size, 0.6));
    for (int step = 0; step < steps; step++) {
      batch(network, samples, cumulative, pairs, random).evaluate(weights, gradient);
      adam.update(weights, gradient);
    }
    network.setWeights(weights);
    return network;
  }

  private Objective batch(
      Network network,
      Samples samples,
      double[] cumulative,
      List<Pair> pairs,
      SplittableRandom random) {
    List<float[]> rows = new ArrayList<>();
    Matrix targets = Matrix.zeros(BATCH, 1);
    for (int i = 0; i < BATCH; i++) {
      int found =
          Arrays.binarySearch(cumulative, random.nextDouble(cumulative[cumulative.length - 1]));
      int sample = found < 0 ? -found - 1 : found;
      rows.add(thinned(samples.features().get(sample), random.nextLong()));
      targets.values()[i] = (float) samples.scores()[sample];
    }
    double[] margins = new double[pairs.isEmpty() ? 0 : PAIRS];
    for (int i = 0; i < margins.length; i++) {
      Pair pair = pairs.get(random.nextInt(pairs.size()));
      // Both lose the same inputs, or the dropout would swamp their difference.
      long mask = random.nextLong();
      rows.add(thinned(pair.better, mask));
      rows.add(thinned(pair.worse, mask));
      margins[i] = pair.margin;
    }
    Loss loss = Loss.squared(targets).plus(Loss.ordered(BATCH, margins, PAIR_WEIGHT / PAIRS));
    return Objective.of(network, Matrix.ofRows(rows), loss, 0);
  }

  private float[] thinned(float[] features, long mask) {
    float[] kept = features.clone();
    Vectors.scale(kept, 1 / (1 - dropout));
    SplittableRandom random = new SplittableRandom(mask);
    // Drawing places, with repeats, is much faster than a coin for every input.
    for (long left = Math.round(-Math.log(1 - dropout) * kept.length); left > 0; left--) {
      kept[(int) (((random.nextLong() >>> 32) * kept.length) >>> 32)] = 0;
    }
    return kept;
  }
}
