package org.fovea.kernels;

/** A rectangle of floating-point samples, owned by the scope that made it. */
public interface Plane extends AutoCloseable {
  int width();

  int height();

  /** Frees the samples before the scope ends. Closing twice is harmless. */
  @Override
  void close();
}
