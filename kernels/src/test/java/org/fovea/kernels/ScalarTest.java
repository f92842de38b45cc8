package org.fovea.kernels;

import org.fovea.kernels.cpu.CpuBackend;

class ScalarTest extends BackendContract {
  private static final Backend SCALAR = CpuBackend.scalar(Strips.SERIAL);

  @Override
  protected Backend backend() {
    return SCALAR;
  }
}
