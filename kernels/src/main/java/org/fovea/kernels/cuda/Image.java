package org.fovea.kernels.cuda;

import org.fovea.kernels.Plane;
import org.fovea.kernels.Raster;
import org.fovea.kernels.cuda.MemoryPool.Block;

/** A plane or a raster on a GPU: rows of 4-byte samples, with no padding. */
final class Image implements Plane, Raster {
  final Block block;
  final int width;
  final int height;
  private final DeviceScope scope;
  private boolean freed;

  Image(DeviceScope scope, Block block, int width, int height) {
    this.scope = scope;
    this.block = block;
    this.width = width;
    this.height = height;
  }

  Image(DeviceScope scope, int width, int height) {
    this(scope, scope.allocate((long) width * height), width, height);
  }

  int count() {
    return width * height;
  }

  Image blank() {
    return new Image(scope, width, height);
  }

  /** The usual first arguments: this image, an output, and this image's size. */
  Arguments into(Block out) {
    return Arguments.of(block, out).ints(width, height);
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
    if (!freed) {
      freed = true;
      scope.free(block);
    }
  }
}
