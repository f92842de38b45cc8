package org.fovea.kernels.cuda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A kernel's arguments, packed as the driver wants them: in order, each at its own alignment. */
final class Arguments {
  static final int MAX_BYTES = 256;

  private final ByteBuffer bytes = ByteBuffer.allocate(MAX_BYTES).order(ByteOrder.nativeOrder());

  /** Starts with the addresses of some blocks. */
  static Arguments of(MemoryPool.Block... blocks) {
    return new Arguments().blocks(blocks);
  }

  Arguments blocks(MemoryPool.Block... blocks) {
    return longs(Arrays.stream(blocks).mapToLong(MemoryPool.Block::address).toArray());
  }

  Arguments longs(long... values) {
    bytes.position((bytes.position() + Long.BYTES - 1) / Long.BYTES * Long.BYTES);
    Arrays.stream(values).forEach(bytes::putLong);
    return this;
  }

  Arguments ints(int... values) {
    Arrays.stream(values).forEach(bytes::putInt);
    return this;
  }

  Arguments flags(boolean... values) {
    for (boolean value : values) {
      bytes.putInt(value ? 1 : 0);
    }
    return this;
  }

  Arguments floats(float... values) {
    for (float value : values) {
      bytes.putFloat(value);
    }
    return this;
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes.array(), bytes.position());
  }
}
