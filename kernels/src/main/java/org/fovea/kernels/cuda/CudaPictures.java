package org.fovea.kernels.cuda;

import java.nio.IntBuffer;
import java.util.Optional;
import org.fovea.kernels.Binning;
import org.fovea.kernels.Coded;
import org.fovea.kernels.GbvsPlan;
import org.fovea.kernels.Offload;
import org.fovea.kernels.Pending;
import org.fovea.kernels.PictureKernels;
import org.fovea.kernels.Plane;
import org.fovea.kernels.Raster;
import org.fovea.kernels.Region;
import org.fovea.kernels.Taps;
import org.fovea.kernels.Turn;
import org.fovea.kernels.Yuv;
import org.fovea.kernels.YuvMatrix;
import org.fovea.kernels.cuda.MemoryPool.Block;

/** The steps that keep a picture on its GPU, as launches on its stream. */
record CudaPictures(CudaKernels kernels, DeviceScope scope, Downloads downloads)
    implements PictureKernels {
  // As in views.cu.
  private static final int VIEW_WIDTH = 224;
  private static final int VIEW_HEIGHT = 416;
  private static final int BOX_WORDS = 4;

  @Override
  public boolean trusts(Offload step) {
    return scope.gpu().trusted().contains(step);
  }

  @Override
  public void trust(Offload step) {
    scope.gpu().trusted().add(step);
  }

  @Override
  public Optional<Raster> finish(Coded coded) {
    Coded.Sampling stored = coded.sampling();
    Turn turn = coded.turn();
    int width = turn.transpose() ? stored.height() : stored.width();
    int height = turn.transpose() ? stored.width() : stored.height();
    scope.claim(width, height);
    Optional<DevicePlanes> made =
        coded instanceof Yuv yuv ? Optional.of(upload(yuv)) : decode((Coded.Jpeg) coded);
    YuvMatrix m = coded instanceof Yuv yuv ? yuv.matrix() : YuvMatrix.JPEG;
    return made.map(
        planes -> {
          Image out = new Image(scope, width, height);
          scope.launch(
              Kernel.FROM_YUV,
              Geometry.tiled(width, height),
              new Arguments()
                  .longs(planes.address(0), planes.address(1), planes.address(2))
                  .blocks(out.block)
                  .ints(planes.lumaPitch(), planes.chromaPitch(), stored.width(), stored.height())
                  .ints(Math.max(1, stored.across()), Math.max(1, stored.down()))
                  .flags(m.isDeep(), turn.transpose(), turn.flipX(), turn.flipY())
                  .ints(
                      m.black(),
                      m.neutral(),
                      m.luma(),
                      m.redFromV(),
                      m.greenFromU(),
                      m.greenFromV(),
                      m.blueFromU()));
          planes.blocks().forEach(scope::free);
          return out;
        });
  }

  private DevicePlanes upload(Yuv yuv) {
    return new DevicePlanes(
        yuv.planes().stream().map(scope::upload).toList(), yuv.lumaPitch(), yuv.chromaPitch());
  }

  private Optional<DevicePlanes> decode(Coded.Jpeg jpeg) {
    DevicePlanes planes = DevicePlanes.forJpeg(scope, jpeg.sampling());
    if (scope.decode(jpeg, planes)) {
      return Optional.of(planes);
    }
    planes.blocks().forEach(scope::free);
    return Optional.empty();
  }

  @Override
  public Raster resample(Raster raster, Taps across, Taps down) {
    Image out = new Image(scope, across.outputs(), down.outputs());
    scope.launch(
        Kernel.RESAMPLE,
        Geometry.tiled(out.width, out.height),
        Arguments.of(
                ((Image) raster).block,
                out.block,
                scope.upload(IntBuffer.wrap(across.words())),
                scope.upload(IntBuffer.wrap(down.words())))
            .ints(raster.width(), out.width, out.height, across.span(), down.span()));
    return out;
  }

  @Override
  public Pending<int[]> download(Raster raster) {
    Image in = (Image) raster;
    return downloads.intsIn(in.block, in.count());
  }

  @Override
  public Pending<Boolean> isFlat(Raster raster) {
    Image in = (Image) raster;
    return downloads
        .ints(
            1,
            out ->
                scope.launch(
                    Kernel.VARIETY,
                    Geometry.striding(in.count()),
                    Arguments.of(in.block, out).ints(in.count())))
        .map(found -> found[0] == 0);
  }

  @Override
  public Pending<Sight> sight(Raster raster) {
    Image in = (Image) raster;
    Image view = new Image(scope, VIEW_WIDTH, VIEW_HEIGHT);
    Pending<int[]> box =
        downloads.ints(
            BOX_WORDS,
            inside -> {
              // Borders at the sides may hide others above and below.
              Block rows = cut(in, 0, true, scope.allocate(BOX_WORDS));
              Block columns = cut(in, rows.address(), false, scope.allocate(BOX_WORDS));
              scope.launch(
                  Kernel.NETWORK_VIEW,
                  Geometry.tiled(VIEW_WIDTH, VIEW_HEIGHT),
                  Arguments.of(in.block, cut(in, columns.address(), true, inside), view.block)
                      .ints(in.width));
            });
    Pending<int[]> pixels = download(view);
    return box.map(own -> new Sight(pixels.get(), new Region(own[0], own[1], own[2], own[3])));
  }

  private Block cut(Image in, long earlier, boolean rows, Block inside) {
    int count = rows ? in.height : in.width;
    Block lines = scope.allocate(2L * count);
    scope.launch(
        Kernel.BORDER_LINES,
        new Geometry(Geometry.cover(count, Geometry.ROWS), 1, Geometry.WARP, Geometry.ROWS),
        Arguments.of(in.block).longs(earlier).blocks(lines).ints(in.width, in.height).flags(rows));
    scope.launch(
        Kernel.BORDER_CUT,
        Geometry.linear(1, Geometry.WARP),
        Arguments.of(lines).longs(earlier).blocks(inside).ints(in.width, in.height).flags(rows));
    scope.free(lines);
    return inside;
  }

  @Override
  public Pending<int[]> salientResiduals(
      Raster raster, Plane gray, Plane prediction, GbvsPlan plan, int wanted) {
    Image in = (Image) raster;
    Block saliency = new CudaGbvs(scope, plan).map(in);
    int words = Geometry.cover(in.count(), Integer.SIZE);
    Block mask = scope.allocate(words);
    scope.launch(
        Kernel.RANK_MASK,
        Geometry.linear(words, Geometry.THREADS),
        Arguments.of(saliency, kernels.ranked(saliency, 1, in.count(), wanted), mask)
            .ints(in.count(), wanted));
    scope.free(saliency);
    return kernels.residuals((Image) gray, (Image) prediction, Binning.NEAREST, mask.address());
  }
}
