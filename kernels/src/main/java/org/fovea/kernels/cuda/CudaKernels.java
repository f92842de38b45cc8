package org.fovea.kernels.cuda;

import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.fovea.kernels.ArBounds;
import org.fovea.kernels.Binning;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Channel;
import org.fovea.kernels.DeviceMemoryException;
import org.fovea.kernels.Dictionary;
import org.fovea.kernels.Filters;
import org.fovea.kernels.FixedGray;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Neighbour;
import org.fovea.kernels.Plane;
import org.fovea.kernels.Raster;
import org.fovea.kernels.Shapes;
import org.fovea.kernels.StepProfiles;
import org.fovea.kernels.Tiles;
import org.fovea.kernels.WaveletEnergies;
import org.fovea.kernels.cuda.MemoryPool.Block;

/** Each kernel as launches on a stream. Only the calls that return numbers wait for the GPU. */
final class CudaKernels implements Kernels {
  private static final float[] HALVING = Filters.halvingTaps();
  private static final float[] LOW_PASS = Filters.lowPassTaps();
  private static final float[] HIGH_PASS = Filters.highPassTaps();
  private static final float[] MSCN =
      Filters.toFloats(Filters.gauss(Filters.MSCN_WINDOW, Filters.MSCN_SIGMA));
  private static final float[] AR_LIMITS = {
    ArBounds.MAX_CONDITION,
    ArBounds.SURELY_GOOD,
    ArBounds.SURELY_BAD,
    ArBounds.MAX_SPREAD,
    ArBounds.HOPELESS
  };
  private static final float[] AXIS = Dictionary.axisTable(Dictionary.FREQUENCIES);
  private static final float[] GRAM = Dictionary.gramTable();
  private static final float[] ATOMS = Dictionary.atomTable();

  // As in the .cu files.
  private static final int AR_REFINE_THREADS = 128;
  private static final int PATCHES_PER_BLOCK = 4;
  private static final int FEW_ATOMS = 6;
  private static final int PROJECTED_PER_BLOCK = 32;
  private static final int PROFILE_ROWS = 16;

  /** A plane or a raster: rows of 4-byte samples, with no padding. */
  private final class Image implements Plane, Raster {
    final Block block;
    private final int width;
    private final int height;
    private boolean freed;

    Image(Block block, int width, int height) {
      this.block = block;
      this.width = width;
      this.height = height;
    }

    int count() {
      return width * height;
    }

    Image blank() {
      return image(width, height);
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

  private final DeviceScope scope;

  CudaKernels(DeviceScope scope) {
    this.scope = scope;
  }

  private Image image(int width, int height) {
    return new Image(scope.allocate((long) width * height), width, height);
  }

  private static Geometry eachPixel(Image image) {
    return Geometry.linear(image.count(), Geometry.THREADS);
  }

  @Override
  public Raster upload(int[] pixels, int width, int height) {
    Shapes.requirePixels(pixels, width, height);
    if (height > Geometry.MAX_GRID_Y * Geometry.ROWS) {
      throw new DeviceMemoryException("it has more rows than a GPU's grid covers");
    }
    return new Image(scope.upload(pixels, width * height), width, height);
  }

  @Override
  public float[] download(Plane plane) {
    Image in = (Image) plane;
    return scope.readFloats(in.block, new float[in.count()]);
  }

  @Override
  public Plane gray(Raster raster) {
    Image in = (Image) raster;
    Image out = in.blank();
    scope.launch(
        Kernel.GRAY,
        eachPixel(in),
        Arguments.of(in.block, out.block)
            .longs(FixedGray.RED, FixedGray.GREEN, FixedGray.BLUE)
            .ints(in.count()));
    return out;
  }

  @Override
  public Plane channel(Raster raster, Channel channel) {
    Image in = (Image) raster;
    Image out = in.blank();
    scope.launch(
        Kernel.CHANNEL,
        eachPixel(in),
        Arguments.of(in.block, out.block)
            .floats(channel.red, channel.green, channel.blue)
            .ints(in.count()));
    return out;
  }

  @Override
  public Raster pack(Plane red, Plane green, Plane blue) {
    Shapes.requireSame(red, green);
    Shapes.requireSame(red, blue);
    Image out = ((Image) red).blank();
    scope.launch(
        Kernel.PACK,
        eachPixel(out),
        Arguments.of(((Image) red).block, ((Image) green).block, ((Image) blue).block, out.block)
            .ints(out.count()));
    return out;
  }

  @Override
  public Plane halve(Plane plane) {
    Image out = image((plane.width() + 1) / 2, (plane.height() + 1) / 2);
    scope.launch(
        Kernel.HALVE,
        Geometry.tiled(out.width, out.height),
        ((Image) plane).into(out.block).floats(HALVING));
    return out;
  }

  @Override
  public Plane predictAr(Plane gray) {
    Image in = (Image) gray;
    Image out = in.blank();
    Arguments arguments = in.into(out.block).floats(AR_LIMITS);
    scope.launch(Kernel.AR_PREDICT, Geometry.tiled(in.width, in.height), arguments);
    scope.launch(Kernel.AR_REFINE, Geometry.linear(in.count(), AR_REFINE_THREADS), arguments);
    return out;
  }

  @Override
  public Plane predictSparse(Plane gray, int atoms) {
    Shapes.requireSparse(gray, atoms);
    Image in = (Image) gray;
    Image out = in.blank();
    int count = Dictionary.patches(in.width) * Dictionary.patches(in.height);
    Block patches = scope.allocate((long) count * Dictionary.SAMPLES);
    scope.launch(
        atoms <= FEW_ATOMS ? Kernel.OMP_6 : Kernel.OMP_20,
        new Geometry(Geometry.cover(count, PATCHES_PER_BLOCK), 1, Geometry.WARP, PATCHES_PER_BLOCK),
        in.into(patches)
            .blocks(scope.table(AXIS), scope.table(GRAM), scope.table(ATOMS))
            .ints(atoms)
            .floats(Dictionary.MIN_CORRELATION, Dictionary.MIN_PIVOT, Dictionary.TIE));
    scope.launch(
        Kernel.OMP_ASSEMBLE,
        eachPixel(out),
        Arguments.of(patches, out.block).ints(in.width, in.height));
    scope.free(patches);
    return out;
  }

  @Override
  public int[] residualHistogram(Plane gray, Plane prediction, Binning binning) {
    Shapes.requireSame(gray, prediction);
    Image in = (Image) gray;
    Block counts = scope.zeros(Binning.COUNT);
    scope.launch(
        Kernel.RESIDUAL_HISTOGRAM,
        Geometry.striding(in.count()),
        Arguments.of(in.block, ((Image) prediction).block, counts)
            .ints(in.count(), binning == Binning.FLOOR ? 1 : 0)
            .floats(Binning.FLOOR_SLACK));
    return scope.takeInts(counts, Binning.COUNT);
  }

  @Override
  public Plane mscn(Plane plane) {
    Image in = (Image) plane;
    Image out = in.blank();
    scope.launch(
        Kernel.MSCN,
        Geometry.tiled(in.width, in.height),
        in.into(out.block).floats(Filters.MSCN_DEAD_ZONE).floats(MSCN));
    return out;
  }

  @Override
  public Moments moments(Plane plane) {
    Image in = (Image) plane;
    Geometry geometry = Geometry.striding(in.count());
    int parts = geometry.blocks();
    Block partials = scope.allocate(2L * parts);
    scope.launch(Kernel.MOMENTS, geometry, Arguments.of(in.block, partials).ints(in.count()));
    float[] sums = scope.takeFloats(partials, new float[2 * parts]);
    return new Moments(sum(sums, 0, parts) / in.count(), sum(sums, parts, 2 * parts) / in.count());
  }

  @Override
  public int[] neighbourHistograms(Plane coefficients) {
    Image in = (Image) coefficients;
    Block counts = scope.zeros(Neighbour.TOTAL_BINS);
    scope.launch(Kernel.NEIGHBOUR_HISTOGRAMS, Geometry.striding(in.count()), in.into(counts));
    return scope.takeInts(counts, Neighbour.TOTAL_BINS);
  }

  @Override
  public double structuralDegradation(Plane gray, int window) {
    Shapes.requireDegradation(gray, window);
    int width = (gray.width() + 1) / 2 - 2 * (window - 1);
    int height = (gray.height() + 1) / 2 - 2 * (window - 1);
    Geometry geometry = Geometry.tiled(width, height);
    Block partials = scope.allocate(geometry.blocks());
    float[] taps =
        Arrays.copyOf(
            Filters.toFloats(Filters.gauss(window, Filters.DEGRADATION_SIGMA)), Filters.MAX_WINDOW);
    scope.launch(
        Kernel.DEGRADATION,
        geometry,
        ((Image) gray)
            .into(partials)
            .floats(Filters.DEGRADATION_STABILISER)
            .ints(window)
            .floats(taps));
    return sum(scope.takeFloats(partials, new float[geometry.blocks()]), 0, geometry.blocks())
        / width
        / height;
  }

  @Override
  public WaveletEnergies waveletEnergies(Plane plane) {
    WaveletEnergies energies = WaveletEnergies.shapedFor(plane);
    int cells = energies.x().length;
    Block maps = scope.allocate(3L * cells);
    scope.launch(
        Kernel.WAVELET_ENERGIES,
        Geometry.tiled(
            energies.columns() * WaveletEnergies.CELL, energies.rows() * WaveletEnergies.CELL),
        ((Image) plane).into(maps).floats(LOW_PASS).floats(HIGH_PASS));
    FloatBuffer.wrap(scope.takeFloats(maps, new float[3 * cells]))
        .get(energies.x())
        .get(energies.y())
        .get(energies.xy());
    return energies;
  }

  @Override
  public double[] blockDeviations(Raster raster, BlockBasis basis) {
    Shapes.requireBlocks(raster);
    Image in = (Image) raster;
    int blocks = (in.width / BlockBasis.SIDE) * (in.height / BlockBasis.SIDE);
    int parts = Geometry.cover(blocks, PROJECTED_PER_BLOCK);
    int sums = 2 * BlockBasis.ROWS;
    Block partials = scope.allocate(2L * sums * parts);
    Block totals = scope.allocate(2L * sums);
    scope.launch(
        Kernel.PROJECT,
        new Geometry(parts, 1, Geometry.WARP, Geometry.ROWS),
        Arguments.of(in.block, scope.table(basis.centredColumns()), partials)
            .ints(in.width, in.height));
    scope.launch(
        Kernel.PROJECT_TOTAL,
        Geometry.linear(sums, sums),
        Arguments.of(partials, totals).ints(parts));
    scope.free(partials);
    return BlockBasis.deviations(scope.takeDoubles(totals, sums), 1, blocks);
  }

  @Override
  public Tiles tiles(Plane plane, int side) {
    Image in = (Image) plane;
    Tiles tiles = Tiles.shapedFor(plane, side);
    Block maps = scope.allocate(tiles.values().length);
    scope.launch(
        Kernel.TILES,
        Geometry.tiled(tiles.columns() * side, tiles.rows()),
        Arguments.of(in.block, maps).ints(in.width, side, tiles.columns(), tiles.rows()));
    scope.takeFloats(maps, tiles.values());
    return tiles;
  }

  @Override
  public StepProfiles stepProfiles(Plane gray) {
    Image in = (Image) gray;
    StepProfiles profiles = StepProfiles.shapedFor(gray);
    Block sums = scope.zeros(in.width + in.height);
    scope.launch(
        Kernel.STEP_PROFILES,
        new Geometry(
            Geometry.cover(in.width, Geometry.THREADS),
            Geometry.cover(in.height, PROFILE_ROWS),
            Geometry.THREADS,
            1),
        in.into(sums).ints(StepProfiles.CAP));
    IntBuffer.wrap(scope.takeInts(sums, in.width + in.height))
        .get(profiles.columns())
        .get(profiles.rows());
    return profiles;
  }

  private static double sum(float[] values, int from, int to) {
    return IntStream.range(from, to).mapToDouble(i -> values[i]).sum();
  }

  @Override
  public void close() {
    scope.close();
  }
}
