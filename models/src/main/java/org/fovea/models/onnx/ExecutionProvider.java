package org.fovea.models.onnx;

import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.providers.OrtCUDAProviderOptions;

/** Where ONNX Runtime runs a network. */
public sealed interface ExecutionProvider {
  /** The name that result rows carry. */
  String name();

  void configure(OrtSession.SessionOptions options) throws OrtException;

  /** The CPU, on the calling thread and {@code threads} − 1 of the runtime's own. */
  record Cpu(int threads) implements ExecutionProvider {
    public static final String NAME = "onnx-cpu";

    @Override
    public String name() {
      return NAME;
    }

    @Override
    public void configure(OrtSession.SessionOptions options) throws OrtException {
      options.setIntraOpNumThreads(threads);
      // Idle threads must give their cores back to ours.
      options.addConfigEntry("session.intra_op.allow_spinning", "0");
    }
  }

  /** One GPU, on which the session may hold this many bytes. */
  record Cuda(int device, long memoryLimit, boolean halfPrecision) implements ExecutionProvider {
    public static final String NAME = "onnx-cuda";

    @Override
    public String name() {
      return NAME;
    }

    @Override
    public void configure(OrtSession.SessionOptions options) throws OrtException {
      options.setIntraOpNumThreads(1);
      try (OrtCUDAProviderOptions cuda = new OrtCUDAProviderOptions(device)) {
        // TF32 keeps 10 bits, which would move scores away from the CPU's. But without it,
        // ONNX Runtime refuses tensor cores for 16-bit convolutions too.
        cuda.add("use_tf32", halfPrecision ? "1" : "0");
        // The default benchmarks every convolution again for every new picture size.
        cuda.add("cudnn_conv_algo_search", "HEURISTIC");

        cuda.add("gpu_mem_limit", Long.toString(memoryLimit));
        // The default doubles what it holds each time, and so meets the limit early.
        cuda.add("arena_extend_strategy", "kSameAsRequested");
        options.addCUDA(cuda);
      }
    }
  }
}
