package org.fovea.models.network;

import java.util.SplittableRandom;
import org.fovea.models.algebra.Activation;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.algebra.Vectors;

/** A fully connected layer, with one row of weights for each unit. */
record Layer(Matrix weights, float[] biases, Activation activation) {
  /** Glorot's uniform start. */
  static Layer random(int inputs, int units, Activation activation, SplittableRandom random) {
    Matrix weights = Matrix.zeros(units, inputs);
    double limit = Math.sqrt(6.0 / (inputs + units));
    for (int i = 0; i < weights.values().length; i++) {
      weights.values()[i] = (float) random.nextDouble(-limit, limit);
    }
    return new Layer(weights, new float[units], activation);
  }

  int size() {
    return weights.values().length + biases.length;
  }

  float[] apply(float[] input) {
    float[] output = new float[biases.length];
    for (int unit = 0; unit < output.length; unit++) {
      double sum = biases[unit] + Vectors.dot(input, weights.values(), unit * input.length);
      output[unit] = activation.apply((float) sum);
    }
    return output;
  }

  /** The units' inputs for a batch, one sample in each row. */
  Matrix sums(Matrix inputs) {
    Matrix sums = inputs.timesTransposed(weights);
    sums.addToRows(1, biases);
    return sums;
  }

  Matrix activate(Matrix sums) {
    Matrix outputs = Matrix.zeros(sums.rows(), sums.columns());
    for (int i = 0; i < outputs.values().length; i++) {
      outputs.values()[i] = activation.apply(sums.values()[i]);
    }
    return outputs;
  }
}
