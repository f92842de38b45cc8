package org.fovea.models.backbone;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.bytedeco.javacpp.FloatPointer;
import org.fovea.models.ModelException;
import org.fovea.models.algebra.Matrix;

/** A backbone loaded into ONNX Runtime, giving pooled features of some layers. Thread-safe. */
public final class BackboneSession implements AutoCloseable {
  /** Pixels as 0xRRGGBB, row by row. */
  public record Pixels(int[] values, int width, int height) {}

  /** A part of a picture, by its top left corner. */
  public record Corner(int x, int y) {}

  private final Backbone backbone;
  private final Provider provider;
  private final String input;
  private final List<String> outputs;
  private final OrtEnvironment environment;
  private final OrtSession session;

  /**
   * Loads the network.
   *
   * @param squares whether each layer's mean is followed by its mean square
   * @throws ModelException if the file is wrong or the provider cannot start
   */
  public BackboneSession(
      Backbone backbone, List<String> layers, boolean squares, Provider provider) {
    this.backbone = backbone;
    this.provider = provider;
    PooledGraph graph = PooledGraph.of(backbone, layers, squares);
    input = graph.input();
    outputs = graph.outputs();
    environment = OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      environment.setTelemetry(false);
      // A plan is kept for every input size, which adds up over a folder of mixed pictures.
      options.setMemoryPatternOptimization(false);
      provider.configure(options);
      session = environment.createSession(graph.model(), options);
    } catch (OrtException e) {
      throw failure(e);
    }
  }

  public Provider provider() {
    return provider;
  }

  /**
   * Runs windows of one size as a batch.
   *
   * @param timer told the nanoseconds spent inside ONNX Runtime
   * @return a matrix for each output, with a row for each window
   */
  public List<Matrix> run(
      Pixels pixels, List<Corner> corners, int width, int height, LongConsumer timer) {
    long[] shape = {corners.size(), 3, height, width};
    try (FloatPointer memory = new FloatPointer(3L * corners.size() * height * width)) {
      FloatBuffer batch = memory.asBuffer();
      for (Corner corner : corners) {
        preprocess(pixels, corner, width, height, batch);
      }
      long start = System.nanoTime();
      try (OnnxTensor tensor = OnnxTensor.createTensor(environment, batch.flip(), shape);
          OrtSession.Result result = session.run(Map.of(input, tensor))) {
        timer.accept(System.nanoTime() - start);
        List<Matrix> pooled = new ArrayList<>();
        for (String output : outputs) {
          FloatBuffer values = ((OnnxTensor) result.get(output).orElseThrow()).getFloatBuffer();
          Matrix matrix = Matrix.zeros(corners.size(), values.remaining() / corners.size());
          values.get(matrix.values());
          pooled.add(matrix);
        }
        return pooled;
      }
    } catch (OrtException e) {
      throw failure(e);
    }
  }

  private void preprocess(Pixels pixels, Corner corner, int width, int height, FloatBuffer batch) {
    float[] row = new float[width];
    for (int channel = 0; channel < 3; channel++) {
      int shift = 8 * (backbone.bgr() ? channel : 2 - channel);
      float mean = backbone.means()[channel];
      float factor = 1 / backbone.deviations()[channel];
      for (int y = 0; y < height; y++) {
        int from = (corner.y + y) * pixels.width + corner.x;
        for (int x = 0; x < width; x++) {
          row[x] = ((pixels.values[from + x] >> shift & 255) - mean) * factor;
        }
        batch.put(row);
      }
    }
  }

  private ModelException failure(OrtException e) {
    return new ModelException(
        "ONNX Runtime cannot run "
            + backbone.onnx()
            + " on "
            + provider.name()
            + ": "
            + String.valueOf(e.getMessage()).strip(),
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
