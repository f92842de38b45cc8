package org.fovea.kernels;

/** A rectangle of 8-bit colour pixels, owned by the scope that made it. */
public interface Raster {
  int width();

  int height();
}
