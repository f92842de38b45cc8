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
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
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

  /** Device memory to read. The target is given it in order, in one piece or several. */
  record Read(long address, long bytes, Consumer<ByteBuffer> target) {}

  private final CUstream_st stream = new CUstream_st();
  private final BytePointer staging = new BytePointer();
  private final BytePointer arguments = new BytePointer(Arguments.MAX_BYTES);
  private final SizeTPointer argumentBytes = new SizeTPointer(1);
  private final PointerPointer<Pointer> extra = new PointerPointer<>(5);

  /** How much of the staging buffer the copies in flight are using. */
  private int staged;

  private boolean busy;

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
    busy = true;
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
    busy = true;
    Driver.check(cuMemsetD32Async(block.address(), 0, words, stream), "cuMemsetD32Async");
  }

  void write(MemoryPool.Block block, IntBuffer words) {
    write(
        block,
        (long) words.remaining() * Integer.BYTES,
        (piece, offset) ->
            piece
                .asIntBuffer()
                .put(
                    words.slice(
                        (int) (offset / Integer.BYTES), piece.remaining() / Integer.BYTES)));
  }

  void write(MemoryPool.Block block, ByteBuffer bytes) {
    write(
        block,
        bytes.remaining(),
        (piece, offset) -> piece.put(bytes.slice((int) offset, piece.remaining())));
  }

  /** Queues a copy to the device. It waits only when the staging buffer is full. */
  private void write(MemoryPool.Block block, long bytes, ObjLongConsumer<ByteBuffer> filler) {
    for (long offset = 0; offset < bytes; offset += STAGING_BYTES) {
      int length = (int) Math.min(bytes - offset, STAGING_BYTES);
      if (staged + length > STAGING_BYTES) {
        synchronise();
      }
      BytePointer piece = stage(length);
      filler.accept(piece.asByteBuffer(), offset);
      Driver.check(
          cuMemcpyHtoDAsync(block.address() + offset, piece, length, stream), "cuMemcpyHtoDAsync");
    }
  }

  /** For a library that is about to queue work of its own. */
  CUstream_st forQueueing() {
    busy = true;
    return stream;
  }

  /** Waits for all queued work and reads its results: in one wait, if they fit the buffer. */
  void read(List<Read> reads) {
    // The stream's order puts these copies after the uploads, so they may use the same space.
    staged = 0;
    List<Runnable> arrivals = new ArrayList<>();
    for (Read read : reads) {
      for (long offset = 0; offset < read.bytes; offset += STAGING_BYTES) {
        int length = (int) Math.min(read.bytes - offset, STAGING_BYTES);
        if (staged + length > STAGING_BYTES) {
          deliver(arrivals);
        }
        BytePointer piece = stage(length);
        Driver.check(
            cuMemcpyDtoHAsync(piece, read.address + offset, length, stream), "cuMemcpyDtoHAsync");
        arrivals.add(
            () -> read.target.accept(piece.asByteBuffer().slice().order(ByteOrder.nativeOrder())));
      }
    }
    deliver(arrivals);
  }

  private void deliver(List<Runnable> arrivals) {
    synchronise();
    arrivals.forEach(Runnable::run);
    arrivals.clear();
  }

  /** The next part of the staging buffer, for a copy that is about to be queued. */
  private BytePointer stage(int bytes) {
    busy = true;
    staged += bytes;
    return new BytePointer(staging).capacity(staged).position(staged - bytes).limit(staged);
  }

  /** Waits, if work has been queued since the last wait. */
  void settle() {
    if (busy) {
      synchronise();
    }
  }

  boolean isBusy() {
    return busy;
  }

  /** The thread sleeps meanwhile, as {@link Gpu} has set its context to. */
  void synchronise() {
    Driver.check(cuStreamSynchronize(stream), "cuStreamSynchronize");
    staged = 0;
    busy = false;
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
