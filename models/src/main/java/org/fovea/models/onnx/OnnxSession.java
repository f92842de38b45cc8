package org.fovea.models.onnx;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import org.bytedeco.javacpp.BytePointer;
import org.fovea.models.ModelException;

/** A network in ONNX Runtime. */
final class OnnxSession implements Session {
  private final OrtEnvironment environment;
  private final String description;
  private final OrtSession session;
  private final String input;
  private final PixelGraph graph;
  private final ExecutionProvider provider;

  OnnxSession(OrtEnvironment environment, PixelGraph graph, ExecutionProvider provider) {
    this.environment = environment;
    this.graph = graph;
    this.provider = provider;
    description = graph.name() + " on " + provider.name();
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      // A plan is kept for every input size, which adds up over a folder of mixed pictures. On a
      // GPU it would be allocated beside the first run's memory, and count against the limit.
      options.setMemoryPatternOptimization(
          !graph.anySize() && provider instanceof ExecutionProvider.Cpu);
      provider.configure(options);
      if (graph.externalData().isPresent()) {
        options.addConfigEntry(
            "session.model_external_initializers_file_folder_path",
            graph.externalData().get().toAbsolutePath().toString());
      }
      session = environment.createSession(graph.onnx().get(), options);
    } catch (OrtException e) {
      throw failure(e);
    }
    input = session.getInputNames().iterator().next();
  }

  @Override
  public List<float[][]> run(List<Patch> patches) {
    Patch first = patches.get(0);
    long[] shape = {patches.size(), first.height(), first.width(), 3};
    try (BytePointer memory = new BytePointer((long) patches.size() * first.rgb().length)) {
      ByteBuffer batch = memory.asBuffer();
      patches.forEach(patch -> batch.put(patch.rgb()));
      try (OnnxTensor tensor =
              OnnxTensor.createTensor(environment, batch.flip(), shape, OnnxJavaType.UINT8);
          OrtSession.RunOptions options = new OrtSession.RunOptions()) {
        // Pictures of growing size would fragment the GPU's arena until it is full.
        if (!graph.isUsual(first) && provider instanceof ExecutionProvider.Cuda cuda) {
          options.addRunConfigEntry("memory.enable_memory_arena_shrinkage", "gpu:" + cuda.device());
        }
        try (OrtSession.Result result = session.run(Map.of(input, tensor), options)) {
          return split(result, patches.size());
        }
      }
    } catch (OrtException e) {
      throw failure(e);
    }
  }

  private static List<float[][]> split(OrtSession.Result result, int patches) {
    float[][][] outputs = new float[patches][result.size()][];
    for (int output = 0; output < result.size(); output++) {
      FloatBuffer values = ((OnnxTensor) result.get(output)).getFloatBuffer();
      int each = values.remaining() / patches;
      for (float[][] own : outputs) {
        own[output] = new float[each];
        values.get(own[output]);
      }
    }
    return List.of(outputs);
  }

  private ModelException failure(OrtException e) {
    return new ModelException(
        "ONNX Runtime cannot run " + description + ": " + String.valueOf(e.getMessage()).strip(),
        e);
  }

  @Override
  public void close() {
    try {
      session.close();
    } catch (OrtException e) {
      throw failure(e);
    }
  }
}
