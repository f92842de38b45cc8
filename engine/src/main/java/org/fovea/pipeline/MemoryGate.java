package org.fovea.pipeline;

import java.util.concurrent.Semaphore;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;

/** Makes large pictures wait their turn, so that many threads cannot exhaust the heap together. */
final class MemoryGate {
  /** Pixels, a turned copy and the planes of the hungriest metric. */
  private static final int BYTES_PER_PIXEL = 28;

  private final SizeGate limit;
  private final int megabytes =
      (int) Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() * 0.7 / 1e6);
  private final Semaphore free = new Semaphore(megabytes, true);

  MemoryGate(double maxMegapixels) {
    limit = SizeGate.upTo(maxMegapixels);
  }

  /** One picture's claim, made when its size is first known. */
  final class Ticket implements SizeGate, AutoCloseable {
    private final long viewed;
    private int held;

    private Ticket(long viewed) {
      this.viewed = viewed;
    }

    @Override
    public void admit(int width, int height) throws InputException {
      limit.admit(width, height);
      if (held == 0) {
        held =
            (int)
                Math.min(
                    megabytes,
                    1 + Math.max(viewed, (long) width * height) * BYTES_PER_PIXEL / 1_000_000);
        free.acquireUninterruptibly(held);
      }
    }

    @Override
    public SizeGate limit() {
      return limit;
    }

    @Override
    public void close() {
      free.release(held);
      held = 0;
    }
  }

  /** For a picture that may be enlarged to {@code viewed} pixels. */
  Ticket ticket(long viewed) {
    return new Ticket(viewed);
  }
}
