package org.fovea.models.onnx;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import java.util.HashSet;
import java.util.Set;

/**
 * Rewrites a graph so that its convolutions, and the simple steps between them, work on 16-bit
 * floats. All else stays in single precision: a square or a long sum would overflow. Only casts are
 * added; the runtime applies those of the weights as it loads the graph.
 */
final class HalfPrecision {
  /** These follow their first input into half precision, so that no cast lies between layers. */
  private static final Set<String> FOLLOWERS =
      Set.of(
          "Relu",
          "LeakyRelu",
          "PRelu",
          "Clip",
          "HardSwish",
          "HardSigmoid",
          "Sigmoid",
          "Add",
          "MaxPool",
          "Concat");

  private static final String SUFFIX = ":half";

  private final GraphProto.Builder graph;

  /** The tensors that are made in half precision, and those that have been cast either way. */
  private final Set<String> halves = new HashSet<>();

  private final Set<String> cast = new HashSet<>();

  private HalfPrecision(GraphProto whole) {
    graph = whole.toBuilder().clearNode().clearValueInfo();
    whole.getNodeList().forEach(this::add);
    whole.getOutputList().stream().map(ValueInfoProto::getName).forEach(this::single);
  }

  static byte[] of(byte[] onnx, String name) {
    ModelProto model = Graphs.parse(onnx, name);
    return model.toBuilder()
        .setGraph(new HalfPrecision(model.getGraph()).graph)
        .build()
        .toByteArray();
  }

  private void add(NodeProto node) {
    boolean half =
        node.getOpType().equals("Conv")
            || (FOLLOWERS.contains(node.getOpType())
                && node.getOutputCount() == 1
                && halves.contains(node.getInput(0)));
    NodeProto.Builder changed = node.toBuilder().clearInput();
    for (String input : node.getInputList()) {
      // An empty name stands for an optional input that is left out.
      changed.addInput(input.isEmpty() ? input : half ? half(input) : single(input));
    }
    if (half) {
      halves.add(node.getOutput(0));
      changed.setOutput(0, node.getOutput(0) + SUFFIX);
    }
    graph.addNode(changed);
  }

  private String half(String tensor) {
    if (!halves.contains(tensor) && cast.add(tensor)) {
      graph.addNode(Graphs.cast(tensor + SUFFIX, tensor, TensorProto.DataType.FLOAT16));
    }
    return tensor + SUFFIX;
  }

  private String single(String tensor) {
    if (halves.contains(tensor) && cast.add(tensor)) {
      graph.addNode(Graphs.cast(tensor, tensor + SUFFIX, TensorProto.DataType.FLOAT));
    }
    return tensor;
  }
}
