package org.fovea.kernels.cpu;

import java.util.Arrays;
import org.fovea.kernels.Plane;

/**
 * A plane in a pooled array. Rows are padded to whole vectors, and a row of zeros follows the last.
 */
final class FloatPlane implements Plane {
  final float[] samples;
  final int pitch;
  private final int width;
  private final int height;
  private final PlanePool pool;

  FloatPlane(int width, int height, float[] samples, PlanePool pool) {
    this.width = width;
    this.height = height;
    this.samples = samples;
    this.pool = pool;
    pitch = Loops.padded(width);
    Arrays.fill(samples, row(height), length(width, height), 0);
  }

  /** The array length that a plane needs, with slack for shifted vector loads. */
  static int length(int width, int height) {
    return Math.toIntExact((long) Loops.padded(width) * (height + 1) + 3 * Loops.MAX_LANES);
  }

  int row(int y) {
    return Loops.ALIGNED_START + y * pitch;
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public int height() {
    return height;
  }

  @Override
  public void close() {
    pool.release(this);
  }
}
