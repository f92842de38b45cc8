package org.fovea.kernels.cuda;

/** The grid and block of a launch. The sizes must be those that the {@code .cu} files assume. */
record Geometry(int gridX, int gridY, int blockX, int blockY) {
  static final int WARP = 32;
  static final int THREADS = 256;
  static final int ROWS = THREADS / WARP;
  static final int MAX_GRID_Y = 65_535;

  /** Enough to fill the largest GPU. It is fixed, so that sums are the same on every card. */
  private static final int MAX_STRIDING_BLOCKS = 1024;

  private static final int MIN_ITEMS_PER_THREAD = 8;

  /** A thread for each item. */
  static Geometry linear(int items, int threads) {
    return new Geometry(cover(items, threads), 1, threads, 1);
  }

  /** A full block for each item. */
  static Geometry ofBlocks(int count) {
    return new Geometry(count, 1, THREADS, 1);
  }

  /** Threads that stride over the items. */
  static Geometry striding(int items) {
    return new Geometry(
        Math.min(MAX_STRIDING_BLOCKS, cover(items, THREADS * MIN_ITEMS_PER_THREAD)), 1, THREADS, 1);
  }

  /** A thread for each position, in blocks of 32×8. */
  static Geometry tiled(int width, int height) {
    return new Geometry(cover(width, WARP), cover(height, ROWS), WARP, ROWS);
  }

  /** The same blocks for each of several planes. */
  Geometry times(int planes) {
    return new Geometry(gridX, planes, blockX, blockY);
  }

  static int cover(int items, int each) {
    return (items + each - 1) / each;
  }

  int blocks() {
    return gridX * gridY;
  }
}
