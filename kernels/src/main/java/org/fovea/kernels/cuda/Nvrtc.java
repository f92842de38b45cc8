package org.fovea.kernels.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.bytedeco.cuda.global.nvrtc.NVRTC_SUCCESS;
import static org.bytedeco.cuda.global.nvrtc.nvrtcCompileProgram;
import static org.bytedeco.cuda.global.nvrtc.nvrtcCreateProgram;
import static org.bytedeco.cuda.global.nvrtc.nvrtcDestroyProgram;
import static org.bytedeco.cuda.global.nvrtc.nvrtcGetCUBIN;
import static org.bytedeco.cuda.global.nvrtc.nvrtcGetCUBINSize;
import static org.bytedeco.cuda.global.nvrtc.nvrtcGetErrorString;
import static org.bytedeco.cuda.global.nvrtc.nvrtcGetNumSupportedArchs;
import static org.bytedeco.cuda.global.nvrtc.nvrtcGetPTX;
import static org.bytedeco.cuda.global.nvrtc.nvrtcGetPTXSize;
import static org.bytedeco.cuda.global.nvrtc.nvrtcGetProgramLog;
import static org.bytedeco.cuda.global.nvrtc.nvrtcGetProgramLogSize;
import static org.bytedeco.cuda.global.nvrtc.nvrtcGetSupportedArchs;
import static org.bytedeco.cuda.global.nvrtc.nvrtcVersion;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.ToIntFunction;
import org.bytedeco.cuda.nvrtc._nvrtcProgram;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.javacpp.SizeTPointer;
import org.fovea.kernels.BackendException;

/** Compiles a {@code .cu} resource for one architecture. */
final class Nvrtc {
  private Nvrtc() {}

  static String source(String file) {
    try (InputStream in = Nvrtc.class.getResourceAsStream(file)) {
      return new String(requireNonNull(in, file).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String version() {
    int[] major = new int[1];
    int[] minor = new int[1];
    check(nvrtcVersion(major, minor), "nvrtcVersion");
    return major[0] + "." + minor[0];
  }

  /**
   * Machine code for the architecture, such as 86, which any CUDA 12 driver loads. For a GPU newer
   * than this NVRTC it is PTX, which that GPU's driver finishes.
   */
  static byte[] compile(String file, int architecture) {
    int target = nearest(architecture);
    // NVRTC's own cache would double ours, and goes through the driver's undocumented tables.
    String[] options = {
      "--gpu-architecture=" + (target == architecture ? "sm_" : "compute_") + target,
      "--std=c++17",
      "--no-cache"
    };
    _nvrtcProgram program = new _nvrtcProgram();
    try (BytePointer source = new BytePointer(source(file), UTF_8);
        BytePointer name = new BytePointer(file)) {
      check(
          nvrtcCreateProgram(
              program, source, name, 0, (PointerPointer<?>) null, (PointerPointer<?>) null),
          "nvrtcCreateProgram");
    }
    try (PointerPointer<BytePointer> arguments = new PointerPointer<>(options)) {
      if (nvrtcCompileProgram(program, options.length, arguments) != NVRTC_SUCCESS) {
        byte[] log =
            read(
                size -> nvrtcGetProgramLogSize(program, size),
                bytes -> nvrtcGetProgramLog(program, bytes));
        throw new BackendException(
            "NVRTC cannot compile "
                + file
                + " for sm_"
                + architecture
                + ": "
                + new String(log, UTF_8).trim());
      }
      return target == architecture
          ? read(size -> nvrtcGetCUBINSize(program, size), bytes -> nvrtcGetCUBIN(program, bytes))
          : read(size -> nvrtcGetPTXSize(program, size), bytes -> nvrtcGetPTX(program, bytes));
    } finally {
      check(nvrtcDestroyProgram(program), "nvrtcDestroyProgram");
    }
  }

  private static int nearest(int architecture) {
    int[] count = new int[1];
    check(nvrtcGetNumSupportedArchs(count), "nvrtcGetNumSupportedArchs");
    int[] supported = new int[count[0]];
    check(nvrtcGetSupportedArchs(supported), "nvrtcGetSupportedArchs");
    return Arrays.stream(supported)
        .filter(known -> known <= architecture)
        .max()
        .orElseThrow(
            () -> new BackendException("the GPU (sm_" + architecture + ") is too old for CUDA 12"));
  }

  private static byte[] read(
      ToIntFunction<SizeTPointer> sizeCall, ToIntFunction<byte[]> contentCall) {
    try (SizeTPointer size = new SizeTPointer(1)) {
      check(sizeCall.applyAsInt(size), "reading NVRTC's output");
      byte[] bytes = new byte[(int) size.get()];
      check(contentCall.applyAsInt(bytes), "reading NVRTC's output");
      return bytes;
    }
  }

  private static void check(int code, String call) {
    if (code != NVRTC_SUCCESS) {
      throw new BackendException(call + " failed with " + nvrtcGetErrorString(code).getString());
    }
  }
}
