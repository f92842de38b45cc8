package org.fovea.kernels.cpu;

import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.fovea.kernels.Backend;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Strips;

/** The fast algorithms on the CPU, over a given set of inner loops. */
public final class CpuBackend implements Backend {
  private final Supplier<String> name;
  private final String device;
  private final IntFunction<Loops> loops;
  private final Strips strips;
  private final Deque<PlanePool> idle = new ConcurrentLinkedDeque<>();

  /** A picture is worked on by the loops that {@code loops} gives for its number of pixels. */
  public CpuBackend(Supplier<String> name, String device, IntFunction<Loops> loops, Strips strips) {
    this.name = name;
    this.device = device;
    this.loops = loops;
    this.strips = strips;
  }

  /** The back end for a JVM without the Vector API. */
  public static CpuBackend scalar(Strips strips) {
    return new CpuBackend(() -> "scalar", "CPU, no SIMD", pixels -> Loops.SCALAR, strips);
  }

  @Override
  public String name() {
    return name.get();
  }

  @Override
  public String device() {
    return device;
  }

  @Override
  public Kernels open() {
    PlanePool pool = Objects.requireNonNullElseGet(idle.poll(), PlanePool::new);
    return new CpuKernels(loops, new Bands(strips), pool, () -> idle.push(pool));
  }

  @Override
  public void close() {
    idle.clear();
  }
}
