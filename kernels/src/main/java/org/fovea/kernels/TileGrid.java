package org.fovea.kernels;

/**
 * The {@link Tiles} of a plane where the back end keeps them, owned by the scope that made them.
 */
public interface TileGrid {
  int columns();

  int rows();

  default int count() {
    return columns() * rows();
  }
}
