package org.fovea.kernels.reference;

import org.fovea.kernels.Backend;
import org.fovea.kernels.Kernels;

/** The back end that the others are checked against. */
public final class ReferenceBackend implements Backend {
  @Override
  public String name() {
    return "reference";
  }

  @Override
  public String device() {
    return "CPU, plain Java in double precision";
  }

  @Override
  public Kernels open() {
    return new ReferenceKernels();
  }

  @Override
  public void close() {}
}
