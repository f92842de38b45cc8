package org.fovea.kernels.cuda;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.fovea.kernels.Coded;
import org.fovea.kernels.DeviceMemoryException;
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
  private final IdentityHashMap<Object, MemoryPool.Block> newTables = new IdentityHashMap<>();
  private @Nullable Runnable claim;
  private boolean closed;

  DeviceScope(Gpu gpu, CudaStream stream) {
    this.gpu = gpu;
    this.stream = stream;
  }

  /** Waits for a picture's share of the budget, the first time that it is called. */
  void claim(int width, int height) {
    if (height > Geometry.MAX_GRID_Y * Geometry.ROWS) {
      throw new DeviceMemoryException("it has more rows than a GPU's grid covers");
    }
    if (claim == null) {
      claim = gpu.memory().claim((long) width * height);
    }
  }

  Gpu gpu() {
    return gpu;
  }

  /** See {@link NvJpeg#decode}. */
  boolean decode(Coded.Jpeg jpeg, DevicePlanes planes) {
    return gpu.guarded(() -> gpu.nvJpeg().decode(jpeg, planes, stream));
  }

  MemoryPool.Block upload(ByteBuffer bytes) {
    MemoryPool.Block block = allocate(Geometry.cover(bytes.remaining(), Integer.BYTES));
    run(() -> stream.write(block, bytes));
    return block;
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

  MemoryPool.Block upload(IntBuffer words) {
    MemoryPool.Block block = allocate(words.remaining());
    run(() -> stream.write(block, words));
    return block;
  }

  MemoryPool.Block table(float[] values) {
    return table(
        values,
        () ->
            IntStream.range(0, values.length)
                .map(i -> Float.floatToRawIntBits(values[i]))
                .toArray());
  }

  /**
   * The device's copy of a constant. The first picture to need it sends it, and leaves it to the
   * device at its end: until then, nothing orders other streams after the copy.
   */
  MemoryPool.Block table(Object constant, Supplier<int[]> words) {
    return gpu.table(constant)
        .orElseGet(
            () -> newTables.computeIfAbsent(constant, key -> upload(IntBuffer.wrap(words.get()))));
  }

  /** Does nothing for an empty grid, which the driver would refuse. */
  void launch(Kernel kernel, Geometry geometry, Arguments arguments) {
    if (geometry.blocks() > 0) {
      run(() -> stream.launch(gpu.function(kernel), geometry, arguments));
    }
  }

  void read(List<CudaStream.Read> reads) {
    if (closed) {
      throw new IllegalStateException("a result was first wanted after its scope was closed");
    }
    run(() -> stream.read(reads));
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
      if (stream.isBusy()) {
        run(stream::synchronise);
      }
      newTables.forEach(
          (constant, block) -> {
            if (gpu.keep(constant, block)) {
              owned.remove(block);
            }
          });
    } finally {
      gpu.memory().give(owned);
      gpu.give(stream);
      if (claim != null) {
        claim.run();
      }
    }
  }
}
