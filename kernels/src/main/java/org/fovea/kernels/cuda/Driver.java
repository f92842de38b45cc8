package org.fovea.kernels.cuda;

import static org.bytedeco.cuda.global.cudart.CUDA_ERROR_OUT_OF_MEMORY;
import static org.bytedeco.cuda.global.cudart.CUDA_SUCCESS;
import static org.bytedeco.cuda.global.cudart.cuDeviceGetCount;
import static org.bytedeco.cuda.global.cudart.cuDriverGetVersion;
import static org.bytedeco.cuda.global.cudart.cuGetErrorName;
import static org.bytedeco.cuda.global.cudart.cuInit;

import org.bytedeco.javacpp.BytePointer;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.DeviceMemoryException;

/** Checks the driver's return codes, and starts it. */
final class Driver {
  private static final int MIN_VERSION = 12_000;

  private Driver() {}

  /** Starts the driver, and returns how many GPUs it has. */
  static int start() {
    check(cuInit(0), "cuInit");
    if (version() < MIN_VERSION) {
      throw new BackendException(
          "the NVIDIA driver supports only CUDA "
              + version() / 1000
              + "; version 12 (driver 525) or later is needed");
    }
    int[] value = new int[1];
    check(cuDeviceGetCount(value), "cuDeviceGetCount");
    if (value[0] == 0) {
      throw new BackendException("the NVIDIA driver sees no GPU");
    }
    return value[0];
  }

  /** The newest CUDA that the driver supports, as 12090 for 12.9. */
  static int version() {
    int[] value = new int[1];
    check(cuDriverGetVersion(value), "cuDriverGetVersion");
    return value[0];
  }

  static void check(int code, String call) {
    if (code != CUDA_SUCCESS) {
      String message = call + " failed with " + name(code);
      throw code == CUDA_ERROR_OUT_OF_MEMORY
          ? new DeviceMemoryException(message)
          : new BackendException(message);
    }
  }

  private static String name(int code) {
    try (BytePointer name = new BytePointer()) {
      return cuGetErrorName(code, name) == CUDA_SUCCESS ? name.getString() : "CUDA error " + code;
    }
  }
}
