package org.fovea.kernels.cuda;

import static org.bytedeco.cuda.global.nvjpeg.NVJPEG_MAX_COMPONENT;

import java.util.List;
import org.bytedeco.cuda.nvjpeg.nvjpegImage_t;
import org.bytedeco.javacpp.LongPointer;
import org.fovea.kernels.Coded;
import org.fovea.kernels.cuda.MemoryPool.Block;

/**
 * Y, U and V on a GPU, or Y alone.
 *
 * @param lumaPitch the bytes from one row to the next
 */
record DevicePlanes(List<Block> blocks, int lumaPitch, int chromaPitch) {
  /** The hardware decoder is fastest on rows that start at such multiples. */
  private static final int ALIGNMENT = 256;

  /** No coded unit has more rows, so there is room even if whole units are written. */
  private static final int UNIT_ROWS = 16;

  static DevicePlanes forJpeg(DeviceScope scope, Coded.Sampling sampling) {
    int rows = Geometry.cover(sampling.height(), UNIT_ROWS) * UNIT_ROWS;
    int pitch = Geometry.cover(sampling.width(), ALIGNMENT) * ALIGNMENT;
    Block luma = scope.allocate((long) pitch * rows / Integer.BYTES);
    if (sampling.isGray()) {
      return new DevicePlanes(List.of(luma), pitch, 0);
    }
    int chromaPitch = Geometry.cover(sampling.chromaWidth(), ALIGNMENT) * ALIGNMENT;
    long words = (long) chromaPitch * rows / sampling.down() / Integer.BYTES;
    return new DevicePlanes(
        List.of(luma, scope.allocate(words), scope.allocate(words)), pitch, chromaPitch);
  }

  /** 0 if there is no such plane. */
  long address(int plane) {
    return plane < blocks.size() ? blocks.get(plane).address() : 0;
  }

  /** Fills in nvJPEG's description of them. */
  void describe(nvjpegImage_t image) {
    for (int plane = 0; plane < NVJPEG_MAX_COMPONENT; plane++) {
      new LongPointer(image.channel()).put(plane, address(plane));
      image.pitch(plane, plane >= blocks.size() ? 0 : plane == 0 ? lumaPitch : chromaPitch);
    }
  }
}
