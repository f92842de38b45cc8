package org.fovea.kernels;

import java.util.BitSet;

/** The preconditions that every back end checks before it runs a kernel. */
public final class Shapes {
  private Shapes() {}

  public static void requirePixels(int[] pixels, int width, int height) {
    require(
        width > 0 && height > 0 && pixels.length >= (long) width * height,
        "the pixels do not fill the raster");
  }

  public static void requireSame(Plane first, Plane second) {
    require(
        first.width() == second.width() && first.height() == second.height(),
        "the planes differ in size");
  }

  public static void requireSparse(Plane gray, int atoms) {
    require(atoms >= 1 && atoms <= Dictionary.MAX_ATOMS, "sparsity is out of range");
    requireSides(gray.width(), gray.height(), Dictionary.SIDE);
  }

  public static void requireDegradation(Plane gray, int window) {
    require(window % 2 == 1 && window <= Filters.MAX_WINDOW, "the window is odd and at most 11");
    // The half-size plane loses window - 1 samples to the blur, and again to the local moments.
    requireSides(gray.width(), gray.height(), 4 * window - 3);
  }

  public static void requireBlocks(Raster raster) {
    requireSides(raster.width(), raster.height(), BlockBasis.SIDE);
  }

  public static void requireChosen(Plane plane, BitSet chosen) {
    require(chosen.length() <= plane.width() * plane.height(), "a chosen pixel lies outside");
  }

  public static void requirePatches(Plane plane) {
    requireSides(plane.width(), plane.height(), 4 * WaveletEnergies.CELL);
  }

  public static void requireGrids(TilePooling pooling, TileGrid... grids) {
    require(grids.length >= pooling.grids(), "a formula reads a grid that is not given");
    for (TileGrid grid : grids) {
      require(grid.count() > 0, "there are no tiles to pool");
      require(
          grid.columns() == grids[0].columns() && grid.rows() == grids[0].rows(),
          "the grids differ in size");
    }
  }

  private static void requireSides(int width, int height, int least) {
    if (Math.min(width, height) < least) {
      throw new IllegalArgumentException("this kernel needs sides of at least " + least);
    }
  }

  static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
