package org.fovea.models.network;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.fovea.models.algebra.Activation;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.file.Parameters;

/** A feed-forward network. Only training changes its weights, through {@link #setWeights}. */
record Network(List<Layer> layers) {
  /** The first output. */
  double predict(float[] input) {
    return outputs(input)[0];
  }

  int inputs() {
    return layers.get(0).weights().columns();
  }

  float[] outputs(float[] input) {
    float[] signal = input;
    for (Layer layer : layers) {
      signal = layer.apply(signal);
    }
    return signal;
  }

  /** Every layer's weights and then its biases, in one array. */
  float[] weights() {
    FloatBuffer all = FloatBuffer.allocate(layers.stream().mapToInt(Layer::size).sum());
    layers.forEach(layer -> all.put(layer.weights().values()).put(layer.biases()));
    return all.array();
  }

  void setWeights(float[] weights) {
    FloatBuffer all = FloatBuffer.wrap(weights);
    layers.forEach(layer -> all.get(layer.weights().values()).get(layer.biases()));
  }

  void store(Parameters parameters) {
    for (int i = 0; i < layers.size(); i++) {
      parameters.put("weights" + i, layers.get(i).weights().values());
      parameters.put("biases" + i, layers.get(i).biases());
      parameters.put("activation" + i, layers.get(i).activation().ordinal());
    }
  }

  static Network load(Parameters parameters) {
    List<Layer> layers = new ArrayList<>();
    for (int i = 0; i == 0 || parameters.has("weights" + i); i++) {
      float[] weights = parameters.get("weights" + i);
      float[] biases = parameters.get("biases" + i);
      Activation activation = Activation.values()[(int) parameters.scalar("activation" + i)];
      layers.add(
          new Layer(
              new Matrix(biases.length, weights.length / biases.length, weights),
              biases,
              activation));
    }
    return new Network(List.copyOf(layers));
  }
}
