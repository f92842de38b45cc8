package org.fovea.kernels.vector;

import org.fovea.kernels.cpu.LoopProvider;
import org.fovea.kernels.cpu.Loops;

/** Makes the vector loops. It is loaded by name, once the module is known to be present. */
public final class VectorProvider implements LoopProvider {
  public VectorProvider() {}

  @Override
  public int bits() {
    return Lanes.FLOATS.vectorBitSize();
  }

  @Override
  public Loops loops() {
    return new Loops(
        new VectorRowLoops(),
        new VectorPairLoops(),
        new VectorStatisticLoops(),
        new VectorArLoops(),
        new VectorSparseLoops());
  }
}
