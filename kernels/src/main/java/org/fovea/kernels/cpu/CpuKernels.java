package org.fovea.kernels.cpu;

import java.util.function.IntFunction;
import org.fovea.kernels.Binning;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Plane;
import org.fovea.kernels.Raster;
import org.fovea.kernels.Shapes;
import org.fovea.kernels.StepProfiles;
import org.fovea.kernels.Tiles;
import org.fovea.kernels.WaveletEnergies;

/** Checks shapes, takes planes from the pool and hands over to each kernel. */
final class CpuKernels implements Kernels {
  private final IntFunction<Loops> chooser;
  private final Bands bands;
  private final PlanePool pool;
  private final Runnable onClose;
  private Loops loops = Loops.SCALAR;
  private boolean closed;

  CpuKernels(IntFunction<Loops> chooser, Bands bands, PlanePool pool, Runnable onClose) {
    this.chooser = chooser;
    this.bands = bands;
    this.pool = pool;
    this.onClose = onClose;
  }

  @Override
  public Raster upload(int[] pixels, int width, int height) {
    Shapes.requirePixels(pixels, width, height);
    loops = chooser.apply(width * height);
    return new PackedRaster(pixels, width, height);
  }

  @Override
  public float[] download(Plane plane) {
    FloatPlane in = (FloatPlane) plane;
    float[] samples = new float[in.width() * in.height()];
    for (int y = 0; y < in.height(); y++) {
      System.arraycopy(in.samples, in.row(y), samples, y * in.width(), in.width());
    }
    return samples;
  }

  @Override
  public Plane gray(Raster raster) {
    return Colours.gray(
        loops.rows(), bands, (PackedRaster) raster, pool.take(raster.width(), raster.height()));
  }

  @Override
  public Plane channel(Raster raster, Channel channel) {
    FloatPlane out = pool.take(raster.width(), raster.height());
    return Colours.channel(loops.rows(), bands, (PackedRaster) raster, channel, out);
  }

  @Override
  public Raster pack(Plane red, Plane green, Plane blue) {
    Shapes.requireSame(red, green);
    Shapes.requireSame(red, blue);
    return Colours.pack(bands, (FloatPlane) red, (FloatPlane) green, (FloatPlane) blue);
  }

  @Override
  public Plane halve(Plane plane) {
    FloatPlane out = pool.take((plane.width() + 1) / 2, (plane.height() + 1) / 2);
    return Decimation.halve(loops.rows(), bands, (FloatPlane) plane, out);
  }

  @Override
  public Plane predictAr(Plane gray) {
    return ArStrip.predict(loops.ar(), bands.strips(), (FloatPlane) gray, like(gray));
  }

  @Override
  public Plane predictSparse(Plane gray, int atoms) {
    Shapes.requireSparse(gray, atoms);
    return BatchOmp.predict(loops, bands, (FloatPlane) gray, atoms, like(gray));
  }

  @Override
  public int[] residualHistogram(Plane gray, Plane prediction, Binning binning) {
    Shapes.requireSame(gray, prediction);
    return Histograms.residuals(bands, (FloatPlane) gray, (FloatPlane) prediction, binning);
  }

  @Override
  public Plane mscn(Plane plane) {
    return Mscn.coefficients(loops.rows(), bands, (FloatPlane) plane, like(plane));
  }

  @Override
  public Moments moments(Plane plane) {
    return Mscn.moments(loops.statistics(), bands, (FloatPlane) plane);
  }

  @Override
  public int[] neighbourHistograms(Plane coefficients) {
    return Histograms.neighbours(loops.statistics(), bands, (FloatPlane) coefficients);
  }

  @Override
  public double structuralDegradation(Plane gray, int window) {
    Shapes.requireDegradation(gray, window);
    return Degradation.measure(loops, bands, pool, (FloatPlane) gray, window);
  }

  @Override
  public WaveletEnergies waveletEnergies(Plane plane) {
    return Decimation.waveletEnergies(loops, bands, (FloatPlane) plane);
  }

  @Override
  public double[] blockDeviations(Raster raster, BlockBasis basis) {
    Shapes.requireBlocks(raster);
    return Projection.deviations(loops.statistics(), bands.strips(), (PackedRaster) raster, basis);
  }

  @Override
  public Tiles tiles(Plane plane, int side) {
    return Texture.tiles(loops.statistics(), bands, (FloatPlane) plane, side);
  }

  @Override
  public StepProfiles stepProfiles(Plane gray) {
    return Texture.stepProfiles(loops.statistics(), bands, (FloatPlane) gray);
  }

  private FloatPlane like(Plane plane) {
    return pool.take(plane.width(), plane.height());
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      pool.releaseAll();
      onClose.run();
    }
  }
}
