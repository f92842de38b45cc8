package org.fovea.models.backbone;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.fovea.models.ModelException;

/**
 * A backbone cut off after the wanted layers, which are pooled inside the graph: no work is spent
 * on deeper layers, and a GPU sends back vectors instead of maps.
 *
 * @param outputs for each layer its spatial mean, and then its mean square if that was asked for
 */
record PooledGraph(byte[] model, String input, List<String> outputs) {
  static PooledGraph of(Backbone backbone, List<String> layers, boolean squares) {
    ModelProto model;
    try {
      model = ModelProto.parseFrom(backbone.readOnnx());
    } catch (InvalidProtocolBufferException e) {
      throw new ModelException(backbone.onnx() + " is damaged, or not an ONNX file", e);
    }
    GraphProto whole = model.getGraph();
    Set<String> needed = new HashSet<>(layers);
    Deque<NodeProto> nodes = new ArrayDeque<>();
    for (int i = whole.getNodeCount() - 1; i >= 0; i--) {
      NodeProto node = whole.getNode(i);
      if (node.getOutputList().stream().anyMatch(needed::contains)) {
        nodes.addFirst(node);
        needed.addAll(node.getInputList());
      }
    }
    GraphProto.Builder graph = GraphProto.newBuilder().setName("pooled").addAllNode(nodes);
    whole.getInitializerList().stream()
        .filter(weights -> needed.remove(weights.getName()))
        .forEach(graph::addInitializer);
    List<String> outputs = new ArrayList<>();
    for (String layer : layers) {
      if (nodes.stream().noneMatch(node -> node.getOutputList().contains(layer))) {
        throw new ModelException(backbone.onnx() + " has no layer named \"" + layer + "\"");
      }
      outputs.add(pool(graph, layer));
      if (squares) {
        graph.addNode(Graphs.node("Mul", layer + ":squared", layer, layer));
        outputs.add(pool(graph, layer + ":squared"));
      }
    }
    List<String> inputs =
        whole.getInputList().stream()
            .map(ValueInfoProto::getName)
            .filter(needed::contains)
            .toList();
    if (inputs.size() != 1) {
      throw new ModelException(backbone.onnx() + " must have one input, but has " + inputs);
    }
    graph.addInput(Graphs.pictures(inputs.get(0)));
    return new PooledGraph(
        model.toBuilder().setGraph(graph).build().toByteArray(), inputs.get(0), outputs);
  }

  private static String pool(GraphProto.Builder graph, String map) {
    String mean = map + ":mean";
    graph.addNode(Graphs.node("GlobalAveragePool", mean, map)).addOutput(Graphs.floats(mean));
    return mean;
  }
}
