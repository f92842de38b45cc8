package org.fovea.kernels.cpu;

/** Gives loops whose classes may not link on this JVM. */
public interface LoopProvider {
  /** The width of their vectors. */
  int bits();

  Loops loops();
}
