package org.fovea.kernels.cuda;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One picture's stream and memory on a GPU. A block freed in mid-scope is reused only here, where
 * the stream's order makes that safe; other streams get it once this one has been synchronised.
 */
final class DeviceScope implements AutoCloseable {
  private final Gpu gpu;
  private final CudaStream stream;
  private final List<MemoryPool.Block> owned = new ArrayList<>();
  private final List<MemoryPool.Block> spare = new ArrayList<>();
  private @Nullable Runnable claim;
  private boolean closed;

  DeviceScope(Gpu gpu, CudaStream stream) {
    this.gpu = gpu;
    this.stream = stream;
  }

  /** Room for this many 4-byte words. */
  MemoryPool.Block allocate(long words) {
    long size = MemoryPool.rounded(words * Integer.BYTES);
    MemoryPool.Block block = MemoryPool.remove(spare, size);
    if (block == null) {
      block = gpu.guarded(() -> gpu.memory().take(size));
      owned.add(block);
    }
    return block;
  }

  MemoryPool.Block zeros(int words) {
    MemoryPool.Block block = allocate(words);
    run(() -> stream.clear(block, words));
    return block;
  }

  void free(MemoryPool.Block block) {
    spare.add(block);
  }

  MemoryPool.Block table(float[] values) {
    return gpu.guarded(() -> gpu.table(values, stream));
  }

  /** Copies pixels to the device. The first call waits for the picture's share of the budget. */
  MemoryPool.Block upload(int[] pixels, int count) {
    if (claim == null) {
      claim = gpu.memory().claim(count);
    }
    MemoryPool.Block block = allocate(count);
    run(
        () ->
            stream.write(
                block,
                (long) count * Integer.BYTES,
                (staged, offset) ->
                    staged.asIntBuffer().put(pixels, index(offset), index(staged.remaining()))));
    return block;
  }

  /** Does nothing for an empty grid, which the driver would refuse. */
  void launch(Kernel kernel, Geometry geometry, Arguments arguments) {
    if (geometry.blocks() > 0) {
      run(() -> stream.launch(gpu.function(kernel), geometry, arguments));
    }
  }

  float[] readFloats(MemoryPool.Block block, float[] out) {
    read(
        block,
        out.length,
        (staged, offset) ->
            staged.asFloatBuffer().get(out, index(offset), index(staged.remaining())));
    return out;
  }

  /** Reads a result, and frees its block. */
  float[] takeFloats(MemoryPool.Block block, float[] out) {
    readFloats(block, out);
    free(block);
    return out;
  }

  int[] takeInts(MemoryPool.Block block, int count) {
    int[] out = new int[count];
    read(
        block,
        count,
        (staged, offset) ->
            staged.asIntBuffer().get(out, index(offset), index(staged.remaining())));
    free(block);
    return out;
  }

  double[] takeDoubles(MemoryPool.Block block, int count) {
    DoubleBuffer out = DoubleBuffer.allocate(count);
    read(block, 2L * count, (staged, offset) -> out.put(staged.asDoubleBuffer()));
    free(block);
    return out.array();
  }

  private void read(MemoryPool.Block block, long words, CudaStream.Piece target) {
    run(() -> stream.read(block, words * Integer.BYTES, target));
  }

  private static int index(long bytes) {
    return (int) (bytes / Integer.BYTES);
  }

  private void run(Runnable calls) {
    gpu.guarded(
        () -> {
          calls.run();
          return stream;
        });
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      run(stream::synchronise);
    } finally {
      gpu.memory().give(owned);
      gpu.give(stream);
      if (claim != null) {
        claim.run();
      }
    }
  }
}
