package org.fovea.kernels.cuda;

import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_BACKEND_DEFAULT;
import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_FLAGS_DEFAULT;
import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_STATUS_SUCCESS;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegCreateEx;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegDestroy;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegSetDeviceMemoryPadding;
import static org.bytedeco.cuda.global.nvjpeg.nvjpegSetPinnedMemoryPadding;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.cuda.nvjpeg.nvjpegHandle;
import org.bytedeco.javacpp.BytePointer;
import org.fovea.kernels.Coded;
import org.fovea.kernels.Offload;

/**
 * nvJPEG on one GPU. A file goes to the hardware decoder if there is one that takes it, and is
 * otherwise decoded by CUDA's cores on its own stream. Thread-safe. The caller's context must be
 * current.
 */
final class NvJpeg implements AutoCloseable {
  /** nvJPEG's buffers grow by this much more than they must, since growing stalls the GPU. */
  private static final long PADDING = 4 << 20;

  private final nvjpegHandle handle = new nvjpegHandle();
  private final Optional<JpegBatches> hardware;
  private final Map<CudaStream, JpegPhases> phases = new ConcurrentHashMap<>();

  NvJpeg() {
    require(
        nvjpegCreateEx(NVJPEG_BACKEND_DEFAULT, null, null, NVJPEG_FLAGS_DEFAULT, handle),
        "nvjpegCreateEx");
    nvjpegSetDeviceMemoryPadding(PADDING, handle);
    nvjpegSetPinnedMemoryPadding(PADDING, handle);
    hardware = JpegBatches.open();
  }

  static void require(int status, String call) {
    if (status != NVJPEG_STATUS_SUCCESS) {
      throw new Offload.Unavailable(call + " failed with status " + status);
    }
  }

  /** Queues the decoding on the stream, or returns false if nvJPEG does not take the file. */
  boolean decode(Coded.Jpeg jpeg, DevicePlanes planes, CudaStream stream) {
    // The last file's bytes and buffers may still be in use.
    stream.settle();
    JpegPhases own = phases.computeIfAbsent(stream, key -> new JpegPhases(handle));
    BytePointer file = own.hold(jpeg.pieces());
    if (hardware.isPresent() && hardware.get().decode(file, planes, stream)) {
      return true;
    }
    stream.settle();
    return own.decode(planes, stream);
  }

  /** No stream may have work left. */
  @Override
  public void close() {
    phases.values().forEach(JpegPhases::close);
    hardware.ifPresent(JpegBatches::close);
    nvjpegDestroy(handle);
  }
}
