package org.fovea.models.onnx;

import java.util.List;
import java.util.function.Function;

/** Runs a network with one output where ONNX Runtime has no library. */
@FunctionalInterface
public interface PlainJava {
  /** Reads the network, and returns a thread-safe function from a patch to its output. */
  Function<Patch, float[]> load(byte[] onnx);

  /** The same, in the runtime's place. */
  default Session.Loader asLoader() {
    return (graph, provider) -> {
      Function<Patch, float[]> network = load(graph.onnx().get());
      return new Session() {
        @Override
        public List<float[][]> run(List<Patch> patches) {
          return patches.stream().map(patch -> new float[][] {network.apply(patch)}).toList();
        }

        @Override
        public void close() {}
      };
    };
  }
}
