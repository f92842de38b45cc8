package org.fovea.kernels.cuda;

import static org.bytedeco.cuda.global.cudart.CUDA_ERROR_OUT_OF_MEMORY;
import static org.bytedeco.cuda.global.cudart.cuMemAlloc;
import static org.bytedeco.cuda.global.cudart.cuMemFree;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.concurrent.Semaphore;
import org.fovea.kernels.DeviceMemoryException;
import org.jspecify.annotations.Nullable;

/**
 * One GPU's memory, kept for reuse within a budget: allocating and freeing stall the whole device.
 * The caller's context must be current.
 */
final class MemoryPool {
  /** Some device memory. */
  record Block(long address, long bytes) {}

  /** The budget must cover the raster and the planes of the hungriest metric. */
  private static final int BYTES_PER_PIXEL = 32;

  private static final int UNIT = 1 << 16;

  private final long budget;
  private final Deque<Block> idle = new ArrayDeque<>();
  private final int units;
  private final Semaphore unclaimed;
  private long held;

  MemoryPool(long budget) {
    this.budget = budget;
    units = (int) Math.min(Integer.MAX_VALUE, budget / UNIT);
    unclaimed = new Semaphore(units, true);
  }

  /** Sizes go up in steps of at most an eighth, so that pictures of like size share blocks. */
  static long rounded(long bytes) {
    long step = Math.max(Integer.BYTES, Long.highestOneBit(bytes) / 8);
    return Math.max(1, (bytes + step - 1) / step) * step;
  }

  /** Waits until a picture's share of the budget is free, and returns how to give it back. */
  Runnable claim(long pixels) {
    int share = (int) Math.min(units, 4 + pixels * BYTES_PER_PIXEL / UNIT);
    unclaimed.acquireUninterruptibly(share);
    return () -> unclaimed.release(share);
  }

  /** Takes a block of a size from a list, or returns null. */
  static @Nullable Block remove(Collection<Block> blocks, long size) {
    Block found = blocks.stream().filter(block -> block.bytes == size).findFirst().orElse(null);
    blocks.remove(found);
    return found;
  }

  synchronized Block take(long size) {
    Block block = remove(idle, size);
    if (block != null) {
      return block;
    }
    shrinkTo(budget - size);
    if (held + size > budget) {
      throw new DeviceMemoryException(
          "it does not fit in the GPU's budget of " + (budget >> 20) + " MB (--device-memory)");
    }
    long[] address = new long[1];
    int code = cuMemAlloc(address, size);
    if (code == CUDA_ERROR_OUT_OF_MEMORY && !idle.isEmpty()) {
      // Another program has taken memory since the budget was set.
      shrinkTo(0);
      code = cuMemAlloc(address, size);
    }
    Driver.check(code, "cuMemAlloc");
    held += size;
    return new Block(address[0], size);
  }

  /** Takes blocks back. No stream may have work on them left. */
  synchronized void give(Collection<Block> blocks) {
    blocks.forEach(idle::push);
  }

  /** Frees idle blocks, the longest unused first, until no more than this is held. */
  synchronized void shrinkTo(long bytes) {
    while (held > bytes && !idle.isEmpty()) {
      Block block = idle.removeLast();
      held -= block.bytes;
      Driver.check(cuMemFree(block.address), "cuMemFree");
    }
  }
}
