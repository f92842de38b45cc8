package org.fovea.models.backbone;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtProvider;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.providers.OrtCUDAProviderOptions;

/** Where ONNX Runtime runs a network. */
public sealed interface Provider {
  /** The name that result rows carry. */
  String name();

  void configure(OrtSession.SessionOptions options) throws OrtException;

  /** Whether this build has ONNX Runtime's GPU jar. */
  static boolean hasCuda() {
    return OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA);
  }

  /** The CPU, on the calling thread and {@code threads} − 1 of the runtime's own. */
  record Cpu(int threads) implements Provider {
    @Override
    public String name() {
      return "onnx-cpu";
    }

    @Override
    public void configure(OrtSession.SessionOptions options) throws OrtException {
      options.setIntraOpNumThreads(threads);
      // Idle threads must give their cores back to ours.
      options.addConfigEntry("session.intra_op.allow_spinning", "0");
    }
  }

  /** One GPU. */
  record Cuda(int device) implements Provider {
    @Override
    public String name() {
      return "onnx-cuda";
    }

    @Override
    public void configure(OrtSession.SessionOptions options) throws OrtException {
      options.setIntraOpNumThreads(1);
      try (OrtCUDAProviderOptions cuda = new OrtCUDAProviderOptions(device)) {
        // TF32 keeps 10 bits, which would move scores away from the CPU's.
        cuda.add("use_tf32", "0");
        // The default benchmarks every convolution again for every new picture size.
        cuda.add("cudnn_conv_algo_search", "HEURISTIC");
        options.addCUDA(cuda);
      }
    }
  }
}
