package org.fovea.kernels.cuda;

import java.nio.IntBuffer;
import org.fovea.kernels.GbvsPlan;
import org.fovea.kernels.Taps;
import org.fovea.kernels.cuda.MemoryPool.Block;

/** The launches of saliency.cu, from a picture to its saliency at each pixel. */
record CudaGbvs(DeviceScope scope, GbvsPlan plan) {
  // As in saliency.cu.
  private static final int PLANES = 4;
  private static final int FEATURES = 8;
  private static final int NODES_PER_THREAD = 4;

  /** Planes of one size, one after the other. */
  private record Stack(Block block, int planes, int width, int height) {}

  Block map(Image picture) {
    GbvsPlan.Constants constants = plan.constants();
    int width = plan.shrinking().get(0).across().outputs();
    int height = plan.shrinking().get(0).down().outputs();
    int count = plan.shrinking().size() * FEATURES;
    Stack maps = stack(count, width, height);
    long bytes = (long) Float.BYTES * FEATURES * width * height;
    long next = maps.block.address();
    Stack level = reduced(new Stack(picture.block, 1, picture.width, picture.height));
    for (GbvsPlan.Resizing shrinking : plan.shrinking()) {
      level = reduced(level);
      Stack features = stack(FEATURES, level.width, level.height);
      scope.launch(
          Kernel.GBVS_FEATURES,
          Geometry.tiled(level.width, level.height),
          Arguments.of(
                  level.block,
                  features.block,
                  scope.table(constants.gabors()),
                  scope.table(constants.linear()))
              .ints(level.width, level.height)
              .floats(constants.opponents()));
      resize(features, shrinking, new Block(next, bytes));
      next += bytes;
    }
    Stack walks = stack(count, width, height);
    scope.launch(
        Kernel.GBVS_WALK,
        new Geometry(count, 1, Geometry.WARP, Geometry.cover(height, NODES_PER_THREAD)),
        Arguments.of(maps.block, walks.block)
            .ints(width, height, constants.steps())
            .floats(constants.tolerance(), (float) (-0.5 / (plan.sigma() * plan.sigma()))));
    Stack map = stack(1, width, height);
    scope.launch(
        Kernel.GBVS_SUM,
        Geometry.linear(width * height, Geometry.THREADS),
        Arguments.of(walks.block, map.block).ints(width, height, constants.border()));
    for (GbvsPlan.Resizing step : plan.enlarging()) {
      Stack larger = stack(1, step.across().outputs(), step.down().outputs());
      resize(map, step, larger.block);
      map = larger;
    }
    return map.block;
  }

  private Stack stack(int planes, int width, int height) {
    return new Stack(scope.allocate((long) planes * width * height), planes, width, height);
  }

  /** A stack of one plane is the picture itself. */
  private Stack reduced(Stack in) {
    Stack out = stack(PLANES, in.width / 2, in.height / 2);
    long address = in.block.address();
    scope.launch(
        Kernel.GBVS_REDUCE,
        Geometry.tiled(out.width, out.height),
        new Arguments()
            .longs(in.planes == 1 ? address : 0, in.planes == 1 ? 0 : address)
            .blocks(out.block)
            .ints(in.width, in.height));
    return out;
  }

  /** Frees its input. */
  private void resize(Stack in, GbvsPlan.Resizing step, Block out) {
    Stack turned = stack(in.planes, in.height, step.across().outputs());
    filter(in, step.across(), turned.block);
    filter(turned, step.down(), out);
  }

  private void filter(Stack in, Taps taps, Block out) {
    scope.launch(
        Kernel.FILTER_ROWS,
        Geometry.linear(taps.outputs() * in.height, Geometry.THREADS).times(in.planes),
        Arguments.of(in.block, out, scope.upload(IntBuffer.wrap(taps.words())))
            .ints(in.width, in.height, taps.outputs(), taps.span()));
    scope.free(in.block);
  }
}
