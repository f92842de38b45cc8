package org.fovea.models.backbone;

import static java.util.Objects.requireNonNull;

import ai.onnx.proto.OnnxMl.GraphProto;
import java.util.Map;
import org.fovea.models.onnx.Graphs;

/**
 * Writes the Caffe ResNet-50 as ONNX, with batch normalisation folded into the convolutions.
 *
 * <p>Models record a digest of this file, so its bytes must never change.
 */
final class ResNetGraph {
  private static final int[] BLOCKS = {3, 4, 6, 3};
  private static final double EPSILON = 1e-5;

  private final Map<String, ShardedWeights.Tensor> weights;
  private final GraphProto.Builder graph = GraphProto.newBuilder().setName("resnet50");

  private ResNetGraph(Map<String, ShardedWeights.Tensor> weights) {
    this.weights = weights;
  }

  static byte[] build(Map<String, ShardedWeights.Tensor> weights) {
    return new ResNetGraph(weights).build();
  }

  private byte[] build() {
    graph.addInput(Graphs.pictures("data"));
    String stem = relu(convolution("conv1", "bn_conv1", "data", 2));
    graph.addNode(
        Graphs.node("MaxPool", "pool1", stem)
            .addAttribute(Graphs.ints("kernel_shape", 3, 3))
            .addAttribute(Graphs.ints("strides", 2, 2))
            .addAttribute(Graphs.integer("ceil_mode", 1)));
    String signal = "pool1";
    for (int stage = 0; stage < BLOCKS.length; stage++) {
      for (int block = 0; block < BLOCKS[stage]; block++) {
        String name = (stage + 2) + Character.toString('a' + block);
        signal = bottleneck(name, signal, block == 0, block == 0 && stage > 0 ? 2 : 1);
      }
    }
    return Graphs.model(graph.addOutput(Graphs.floats(signal)));
  }

  private String bottleneck(String name, String input, boolean projects, int stride) {
    String shortcut = projects ? branch(name + "_branch1", input, stride) : input;
    String path = relu(branch(name + "_branch2a", input, stride));
    path = branch(name + "_branch2c", relu(branch(name + "_branch2b", path, 1)), 1);
    graph.addNode(Graphs.node("Add", "sum" + name, path, shortcut));
    graph.addNode(Graphs.node("Relu", "res" + name, "sum" + name));
    return "res" + name;
  }

  private String branch(String name, String input, int stride) {
    return convolution("res" + name, "bn" + name, input, stride);
  }

  private String relu(String input) {
    graph.addNode(Graphs.node("Relu", input + "_relu", input));
    return input + "_relu";
  }

  private String convolution(String name, String norm, String input, int stride) {
    ShardedWeights.Tensor kernel = requireNonNull(weights.get(name + "/kernel"));
    int side = kernel.shape()[0];
    int inputs = kernel.shape()[2];
    int outputs = kernel.shape()[3];
    float[] folded = new float[kernel.values().length];
    float[] biases = new float[outputs];
    for (int out = 0; out < outputs; out++) {
      double gain =
          value(norm + "/gamma", out) / Math.sqrt(value(norm + "/moving_variance", out) + EPSILON);
      double offset = value(name + "/bias", out) - value(norm + "/moving_mean", out);
      biases[out] = (float) (offset * gain + value(norm + "/beta", out));
      for (int in = 0; in < inputs; in++) {
        for (int tap = 0; tap < side * side; tap++) {
          folded[(out * inputs + in) * side * side + tap] =
              (float) (kernel.values()[(tap * inputs + in) * outputs + out] * gain);
        }
      }
    }
    int pad = side / 2;
    graph.addInitializer(Graphs.tensor(name + "_w", folded, outputs, inputs, side, side));
    graph.addInitializer(Graphs.tensor(name + "_b", biases, outputs));
    graph.addNode(
        Graphs.node("Conv", name, input, name + "_w", name + "_b")
            .addAttribute(Graphs.ints("strides", stride, stride))
            .addAttribute(Graphs.ints("pads", pad, pad, pad, pad)));
    return name;
  }

  private double value(String name, int index) {
    return requireNonNull(weights.get(name)).values()[index];
  }
}
