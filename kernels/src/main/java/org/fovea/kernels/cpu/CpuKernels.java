package org.fovea.kernels.cpu;

import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.fovea.kernels.Binning;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Channel;
import org.fovea.kernels.HostKernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Pending;
import org.fovea.kernels.Plane;
import org.fovea.kernels.Raster;
import org.fovea.kernels.Shapes;
import org.fovea.kernels.StepProfiles;
import org.fovea.kernels.TileGrid;
import org.fovea.kernels.TilePooling;
import org.fovea.kernels.Tiles;
import org.fovea.kernels.WaveletEnergies;

/** Checks shapes, takes planes from the pool and hands over to each kernel. */
final class CpuKernels implements HostKernels {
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
  public Pending<Tiles> download(TileGrid grid) {
    return Pending.of((Tiles) grid);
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
    return Colours.pack(
        loops.rows(), bands, (FloatPlane) red, (FloatPlane) green, (FloatPlane) blue);
  }

  @Override
  public Plane halve(Plane plane) {
    FloatPlane out = pool.take((plane.width() + 1) / 2, (plane.height() + 1) / 2);
    return Decimation.halve(loops, bands, (FloatPlane) plane, out);
  }

  @Override
  public Plane halve(Raster raster, Channel channel) {
    FloatPlane out = pool.take((raster.width() + 1) / 2, (raster.height() + 1) / 2);
    return Decimation.halve(loops, bands, (PackedRaster) raster, channel, out);
  }

  @Override
  public Plane predictAr(Plane gray) {
    return ArStrip.predict(loops.ar(), bands.strips(), (FloatPlane) gray, like(gray));
  }

  @Override
  public Plane predictSparse(Plane gray, int atoms) {
    Shapes.requireSparse(gray, atoms);
    return BatchOmp.predict(loops, bands, (FloatPlane) gray, atoms, BatchOmp.ALL, like(gray));
  }

  @Override
  public Pending<int[]> residualHistogram(Plane gray, Plane prediction, Binning binning) {
    Shapes.requireSame(gray, prediction);
    return Pending.of(
        Histograms.residuals(
            loops.statistics(), bands, (FloatPlane) gray, (FloatPlane) prediction, binning));
  }

  @Override
  public Pending<int[]> residualHistogram(
      Plane gray, Plane prediction, Binning binning, BitSet chosen) {
    Shapes.requireSame(gray, prediction);
    Shapes.requireChosen(gray, chosen);
    return Pending.of(
        Histograms.residuals((FloatPlane) gray, (FloatPlane) prediction, binning, chosen));
  }

  @Override
  public Pending<int[]> sparseResidualHistogram(
      Plane gray, int atoms, Binning binning, Supplier<BitSet> chosen) {
    Shapes.requireSparse(gray, atoms);
    BitSet pixels = chosen.get();
    Shapes.requireChosen(gray, pixels);
    BatchOmp.Wanted wanted = BatchOmp.holding(pixels, gray);
    try (Plane prediction =
        BatchOmp.predict(loops, bands, (FloatPlane) gray, atoms, wanted, like(gray))) {
      return residualHistogram(gray, prediction, binning, pixels);
    }
  }

  @Override
  public Plane mscn(Plane plane) {
    return Mscn.coefficients(loops.rows(), bands, (FloatPlane) plane, like(plane));
  }

  @Override
  public Pending<Moments> moments(Plane plane) {
    return Pending.of(Mscn.moments(loops.statistics(), bands, (FloatPlane) plane));
  }

  @Override
  public Pending<int[]> neighbourHistograms(Plane coefficients) {
    return Pending.of(Histograms.neighbours(loops.statistics(), bands, (FloatPlane) coefficients));
  }

  @Override
  public Pending<Double> structuralDegradation(Plane gray, int window) {
    Shapes.requireDegradation(gray, window);
    return Pending.of(Degradation.measure(loops, bands, pool, (FloatPlane) gray, window));
  }

  @Override
  public Pending<WaveletEnergies> waveletEnergies(Plane plane) {
    return Pending.of(Decimation.waveletEnergies(loops, bands, (FloatPlane) plane));
  }

  @Override
  public Pending<double[]> sharpness(Plane plane) {
    Shapes.requirePatches(plane);
    WaveletEnergies energies = waveletEnergies(plane).get();
    return Pending.of(
        energies.bands().stream()
            .mapToDouble(band -> Sharpest.of(band, energies.columns()))
            .toArray());
  }

  @Override
  public Pending<double[]> blockDeviations(Raster raster, BlockBasis basis) {
    Shapes.requireBlocks(raster);
    return Pending.of(
        Projection.deviations(loops.statistics(), bands.strips(), (PackedRaster) raster, basis));
  }

  @Override
  public TileGrid tiles(Plane plane, int side) {
    return Texture.tiles(loops, bands, (FloatPlane) plane, side);
  }

  @Override
  public Pending<double[]> pool(TilePooling pooling, TileGrid... grids) {
    Shapes.requireGrids(pooling, grids);
    return Pending.of(Pooling.pool(bands.strips(), pooling, grids));
  }

  @Override
  public Pending<StepProfiles> stepProfiles(Plane gray) {
    return Pending.of(Texture.stepProfiles(loops.statistics(), bands, (FloatPlane) gray));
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
