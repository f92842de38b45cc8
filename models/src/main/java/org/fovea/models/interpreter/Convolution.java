package org.fovea.models.interpreter;

import org.fovea.models.algebra.Vectors;

/** Square filters over a map that is padded with zeros. */
final class Convolution {
  /** By tap, input and output, so that the innermost loop is one that the JIT vectorises. */
  private final float[][][] weights;

  private final float[] biases;
  private final int side;
  private final int stride;
  private final int pad;

  /** {@code filters} are in ONNX's order: output, input, row, column. */
  Convolution(float[] filters, float[] biases, int side, int stride, int pad) {
    this.biases = biases;
    this.side = side;
    this.stride = stride;
    this.pad = pad;
    int taps = side * side;
    int inputs = filters.length / biases.length / taps;
    weights = new float[taps][inputs][biases.length];
    for (int i = 0; i < filters.length; i++) {
      weights[i % taps][i / taps % inputs][i / taps / inputs] = filters[i];
    }
  }

  FeatureMap apply(FeatureMap map) {
    int width = (map.width() + 2 * pad - side) / stride + 1;
    int height = (map.height() + 2 * pad - side) / stride + 1;
    float[][] cells = new float[width * height][];
    for (int i = 0; i < cells.length; i++) {
      cells[i] = biases.clone();
      for (int tap = 0; tap < weights.length; tap++) {
        int x = i % width * stride - pad + tap % side;
        int y = i / width * stride - pad + tap / side;
        if (x >= 0 && x < map.width() && y >= 0 && y < map.height()) {
          add(map.cells()[y * map.width() + x], weights[tap], cells[i]);
        }
      }
    }
    return new FeatureMap(cells, width);
  }

  private static void add(float[] inputs, float[][] weights, float[] sums) {
    for (int input = 0; input < inputs.length; input++) {
      if (inputs[input] != 0) {
        Vectors.addScaled(sums, inputs[input], weights[input]);
      }
    }
  }
}
