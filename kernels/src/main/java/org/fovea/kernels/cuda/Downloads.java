package org.fovea.kernels.cuda;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.fovea.kernels.Pending;
import org.jspecify.annotations.Nullable;

/**
 * The results that one picture has asked for. None is copied until one is wanted, and then all are.
 * Small ones lie side by side in one block, so that a single copy brings them all.
 */
final class Downloads {
  /** More than any metric's small results at 1080p. */
  private static final int SHARED_BYTES = 64 << 10;

  private final DeviceScope scope;
  private final List<CudaStream.Read> large = new ArrayList<>();
  private final List<Consumer<ByteBuffer>> small = new ArrayList<>();
  private MemoryPool.@Nullable Block shared;

  /** How much of the shared block is given out, and how much of that has been read. */
  private int used;

  private int read;
  private int fetches;

  Downloads(DeviceScope scope) {
    this.scope = scope;
  }

  /** Queues a kernel that writes, or adds to, this many zeroed integers. */
  Pending<int[]> ints(int count, Consumer<MemoryPool.Block> kernel) {
    IntBuffer out = IntBuffer.allocate(count);
    return result(out.array(), count, kernel, staged -> out.put(staged.asIntBuffer()));
  }

  Pending<float[]> floats(int count, Consumer<MemoryPool.Block> kernel) {
    FloatBuffer out = FloatBuffer.allocate(count);
    return result(out.array(), count, kernel, staged -> out.put(staged.asFloatBuffer()));
  }

  Pending<double[]> doubles(int count, Consumer<MemoryPool.Block> kernel) {
    DoubleBuffer out = DoubleBuffer.allocate(count);
    return result(out.array(), 2 * count, kernel, staged -> out.put(staged.asDoubleBuffer()));
  }

  /** The floats in a block, which must not be freed before they have arrived. */
  Pending<float[]> floatsIn(MemoryPool.Block block, float[] values) {
    FloatBuffer out = FloatBuffer.wrap(values);
    large.add(
        new CudaStream.Read(
            block.address(),
            (long) values.length * Float.BYTES,
            staged -> out.put(staged.asFloatBuffer())));
    return arriving(values);
  }

  Pending<int[]> intsIn(MemoryPool.Block block, int count) {
    IntBuffer out = IntBuffer.allocate(count);
    large.add(
        new CudaStream.Read(
            block.address(),
            (long) count * Integer.BYTES,
            staged -> out.put(staged.asIntBuffer())));
    return arriving(out.array());
  }

  private <T> Pending<T> result(
      T value, int words, Consumer<MemoryPool.Block> kernel, Consumer<ByteBuffer> target) {
    int bytes = words * Integer.BYTES;
    if (used + bytes > SHARED_BYTES) {
      MemoryPool.Block block = scope.zeros(words);
      kernel.accept(block);
      large.add(new CudaStream.Read(block.address(), bytes, target));
      return arriving(value);
    }
    if (shared == null) {
      shared = scope.zeros(SHARED_BYTES / Integer.BYTES);
    }
    kernel.accept(new MemoryPool.Block(shared.address() + used, bytes));
    int offset = used - read;
    small.add(all -> target.accept(all.slice(offset, bytes).order(all.order())));
    used += (bytes + Double.BYTES - 1) / Double.BYTES * Double.BYTES;
    return arriving(value);
  }

  private <T> Pending<T> arriving(T value) {
    int fetch = fetches;
    return () -> {
      if (fetch == fetches) {
        fetch();
      }
      return value;
    };
  }

  private void fetch() {
    List<CudaStream.Read> reads = new ArrayList<>();
    if (shared != null && used > read) { // First, so that it comes in one piece.
      reads.add(
          new CudaStream.Read(
              shared.address() + read,
              used - read,
              all -> small.forEach(result -> result.accept(all))));
    }
    reads.addAll(large);
    scope.read(reads);
    small.clear();
    large.clear();
    read = used;
    fetches++;
  }
}
