package org.fovea.kernels.cuda;

import static org.bytedeco.cuda.global.cudart.CUDA_SUCCESS;
import static org.bytedeco.cuda.global.cudart.CU_STREAM_NON_BLOCKING;
import static org.bytedeco.cuda.global.cudart.cuLaunchKernel;
import static org.bytedeco.cuda.global.cudart.cuMemFreeHost;
import static org.bytedeco.cuda.global.cudart.cuMemHostAlloc;
import static org.bytedeco.cuda.global.cudart.cuMemcpyDtoHAsync;
import static org.bytedeco.cuda.global.cudart.cuMemcpyHtoDAsync;
import static org.bytedeco.cuda.global.cudart.cuMemsetD32Async;
import static org.bytedeco.cuda.global.cudart.cuStreamCreate;
import static org.bytedeco.cuda.global.cudart.cuStreamDestroy;
import static org.bytedeco.cuda.global.cudart.cuStreamSynchronize;

import java.nio.ByteBuffer;
import org.bytedeco.cuda.cudart.CUfunc_st;
import org.bytedeco.cuda.cudart.CUstream_st;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.LongPointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.javacpp.SizeTPointer;

/**
 * A stream, with the pinned buffer through which its copies go. One worker uses it at a time, so
 * that one picture's copies overlap another's kernels. The caller's context must be current.
 */
final class CudaStream implements AutoCloseable {
  /** A 1080p frame fits whole; larger transfers go in pieces. */
  private static final int STAGING_BYTES = 9 << 20;

  // The markers of cuLaunchKernel's "extra" list.
  private static final long BUFFER_POINTER = 1;
  private static final long BUFFER_SIZE = 2;
  private static final long END = 0;

  /** Moves one piece of a transfer, which starts {@code offset} bytes into the whole. */
  interface Piece {
    void move(ByteBuffer staged, long offset);
  }

  private final CUstream_st stream = new CUstream_st();
  private final BytePointer staging = new BytePointer();
  private final BytePointer arguments = new BytePointer(Arguments.MAX_BYTES);
  private final SizeTPointer argumentBytes = new SizeTPointer(1);
  private final PointerPointer<Pointer> extra = new PointerPointer<>(5);

  /** How much of the staging buffer the copies in flight are using. */
  private int staged;

  CudaStream() {
    new LongPointer(extra)
        .put(BUFFER_POINTER, arguments.address(), BUFFER_SIZE, argumentBytes.address(), END);
    Driver.check(cuMemHostAlloc(staging, STAGING_BYTES, 0), "cuMemHostAlloc");
    int code = cuStreamCreate(stream, CU_STREAM_NON_BLOCKING);
    if (code != CUDA_SUCCESS) {
      Driver.check(cuMemFreeHost(staging), "cuMemFreeHost");
      Driver.check(code, "cuStreamCreate");
    }
  }

  void launch(CUfunc_st function, Geometry g, Arguments values) {
    byte[] bytes = values.toBytes();
    arguments.put(bytes, 0, bytes.length);
    argumentBytes.put(bytes.length);
    Driver.check(
        cuLaunchKernel(
            function,
            g.gridX(),
            g.gridY(),
            1,
            g.blockX(),
            g.blockY(),
            1,
            0,
            stream,
            (PointerPointer<?>) null,
            extra),
        "cuLaunchKernel");
  }

  void clear(MemoryPool.Block block, int words) {
    Driver.check(cuMemsetD32Async(block.address(), 0, words, stream), "cuMemsetD32Async");
  }

  /** Queues a copy to the device, and does not wait for its last piece. */
  void write(MemoryPool.Block block, long bytes, Piece source) {
    for (long offset = 0; offset < bytes; offset += STAGING_BYTES) {
      BytePointer piece = stage(bytes - offset);
      source.move(piece.asByteBuffer(), offset);
      Driver.check(
          cuMemcpyHtoDAsync(
              block.address() + offset, piece, piece.limit() - piece.position(), stream),
          "cuMemcpyHtoDAsync");
    }
  }

  /** Waits for all queued work, and reads its result. */
  void read(MemoryPool.Block block, long bytes, Piece target) {
    for (long offset = 0; offset < bytes; offset += STAGING_BYTES) {
      BytePointer piece = stage(bytes - offset);
      Driver.check(
          cuMemcpyDtoHAsync(
              piece, block.address() + offset, piece.limit() - piece.position(), stream),
          "cuMemcpyDtoHAsync");
      synchronise();
      target.move(piece.asByteBuffer(), offset);
    }
  }

  /** A part of the staging buffer that no copy in flight is using. */
  private BytePointer stage(long wanted) {
    int bytes = (int) Math.min(wanted, STAGING_BYTES);
    if (staged + bytes > STAGING_BYTES) {
      synchronise();
    }
    staged += bytes;
    return new BytePointer(staging).capacity(staged).position(staged - bytes).limit(staged);
  }

  void synchronise() {
    Driver.check(cuStreamSynchronize(stream), "cuStreamSynchronize");
    staged = 0;
  }

  @Override
  public void close() {
    try (arguments;
        argumentBytes;
        extra) {
      Driver.check(cuStreamDestroy(stream), "cuStreamDestroy");
      Driver.check(cuMemFreeHost(staging), "cuMemFreeHost");
    }
  }
}
