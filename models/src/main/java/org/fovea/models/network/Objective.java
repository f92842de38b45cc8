package org.fovea.models.network;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.algebra.Vectors;

/**
 * A network's cost on a batch as a function of its weights, with the gradient by back-propagation.
 *
 * @param losses by the index of the layer whose outputs they judge
 * @param decay λ in the penalty λ/2·Σw², which spares the biases
 */
record Objective(Network network, Matrix inputs, Map<Integer, Loss> losses, double decay)
    implements Lbfgs.Function {
  /** An objective with one loss, on the last layer. */
  static Objective of(Network network, Matrix inputs, Loss loss, double decay) {
    return new Objective(network, inputs, Map.of(network.layers().size() - 1, loss), decay);
  }

  /** Trains the network from its present weights. */
  void minimise(int iterations) {
    network.setWeights(Lbfgs.minimise(this, network.weights(), iterations));
  }

  @Override
  public double evaluate(float[] weights, float[] gradient) {
    network.setWeights(weights);
    List<Layer> layers = network.layers();
    List<Matrix> sums = new ArrayList<>();
    List<Matrix> signals = new ArrayList<>(List.of(inputs));
    for (int i = 0; i < layers.size(); i++) {
      sums.add(layers.get(i).sums(signals.get(i)));
      signals.add(layers.get(i).activate(sums.get(i)));
    }
    double cost = 0;
    int end = gradient.length;
    Matrix error = Matrix.zeros(inputs.rows(), signals.get(layers.size()).columns());
    for (int i = layers.size() - 1; i >= 0; i--) {
      Layer layer = layers.get(i);
      Matrix outputs = signals.get(i + 1);
      Loss loss = losses.get(i);
      cost += loss == null ? 0 : loss.apply(outputs, error);
      float[] errors = error.values();
      float[] before = sums.get(i).values();
      for (int k = 0; k < errors.length; k++) {
        errors[k] *= layer.activation().slope(before[k], outputs.values()[k]);
      }
      float[] own = layer.weights().values();
      float[] byWeight = error.transposedTimes(signals.get(i)).values();
      if (decay > 0) {
        Vectors.addScaled(byWeight, decay, own);
        cost += decay / 2 * Vectors.dot(own, own);
      }
      float[] byBias = error.columnMeans();
      Vectors.scale(byBias, error.rows());
      end -= layer.size();
      FloatBuffer.wrap(gradient).position(end).put(byWeight).put(byBias);
      error = i == 0 ? error : error.times(layer.weights());
    }
    return cost;
  }
}
