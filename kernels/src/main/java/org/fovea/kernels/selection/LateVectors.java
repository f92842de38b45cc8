package org.fovea.kernels.selection;

import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.cpu.Loops;
import org.jspecify.annotations.Nullable;

/**
 * Starts the vector back end on the scalar twins of its loops, which give the same bits.
 *
 * <p>Vector code runs a hundred times slower than scalar code until the JIT has compiled it, which
 * takes a second or two. A run of one small picture is over long before that.
 */
final class LateVectors implements IntFunction<Loops> {
  /** About what the scalar loops get through in the time that the vector ones take to compile. */
  static final long SCALAR_PIXELS = 2_500_000;

  private final Supplier<Loops> vectors;
  private final Consumer<BackendException> onFailure;
  private long pixelsSeen;
  private @Nullable Loops settled;

  LateVectors(Supplier<Loops> vectors, Consumer<BackendException> onFailure) {
    this.vectors = vectors;
    this.onFailure = onFailure;
  }

  @Override
  public synchronized Loops apply(int pixels) {
    pixelsSeen += pixels;
    if (settled == null && pixelsSeen > SCALAR_PIXELS) {
      try {
        settled = vectors.get();
      } catch (BackendException e) {
        onFailure.accept(e);
        settled = Loops.SCALAR;
      }
    }
    return settled == null ? Loops.SCALAR : settled;
  }

  synchronized String name() {
    return Loops.SCALAR.equals(settled) ? "scalar" : "vector";
  }
}
