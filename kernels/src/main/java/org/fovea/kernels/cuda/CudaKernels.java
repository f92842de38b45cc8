package org.fovea.kernels.cuda;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fovea.kernels.ArBounds;
import org.fovea.kernels.Binning;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Dictionary;
import org.fovea.kernels.Filters;
import org.fovea.kernels.FixedGray;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Neighbour;
import org.fovea.kernels.Pending;
import org.fovea.kernels.PictureKernels;
import org.fovea.kernels.Plane;
import org.fovea.kernels.Raster;
import org.fovea.kernels.Shapes;
import org.fovea.kernels.TileGrid;
import org.fovea.kernels.TileStatistic;
import org.fovea.kernels.Tiles;
import org.fovea.kernels.WaveletEnergies;
import org.fovea.kernels.cuda.MemoryPool.Block;

/** Each kernel as launches on a stream. Nothing waits for the GPU until a result is wanted. */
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
  private static final int PATCHES_PER_BLOCK = 4;
  private static final int FEW_ATOMS = 6;
  private static final int PROJECTED_PER_BLOCK = 32;

  private record Grid(Block block, int columns, int rows) implements TileGrid {}

  private final DeviceScope scope;
  private final Downloads downloads;

  CudaKernels(DeviceScope scope) {
    this.scope = scope;
    downloads = new Downloads(scope);
  }

  private Image image(int width, int height) {
    return new Image(scope, width, height);
  }

  private static Geometry eachPixel(Image image) {
    return Geometry.linear(image.count(), Geometry.THREADS);
  }

  @Override
  public Raster upload(int[] pixels, int width, int height) {
    Shapes.requirePixels(pixels, width, height);
    scope.claim(width, height);
    return new Image(scope, scope.upload(IntBuffer.wrap(pixels, 0, width * height)), width, height);
  }

  @Override
  public float[] download(Plane plane) {
    Image in = (Image) plane;
    return downloads.floatsIn(in.block, new float[in.count()]).get();
  }

  @Override
  public Pending<Tiles> download(TileGrid grid) {
    return downloads
        .floatsIn(((Grid) grid).block, new float[TileStatistic.COUNT * grid.count()])
        .map(values -> new Tiles(grid.columns(), grid.rows(), values));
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
    scope.launch(Kernel.AR_REFINE, Geometry.tiled(in.width, in.height), arguments);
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
  public Pending<int[]> residualHistogram(Plane gray, Plane prediction, Binning binning) {
    return residuals((Image) gray, (Image) prediction, binning, 0);
  }

  @Override
  public Pending<int[]> residualHistogram(
      Plane gray, Plane prediction, Binning binning, BitSet chosen) {
    Shapes.requireChosen(gray, chosen);
    Image in = (Image) gray;
    byte[] bits =
        Arrays.copyOf(
            chosen.toByteArray(), Geometry.cover(in.count(), Integer.SIZE) * Integer.BYTES);
    Block mask = scope.upload(ByteBuffer.wrap(bits).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer());
    return residuals(in, (Image) prediction, binning, mask.address());
  }

  Pending<int[]> residuals(Image gray, Image prediction, Binning binning, long mask) {
    Shapes.requireSame(gray, prediction);
    return downloads.ints(
        Binning.COUNT,
        counts ->
            scope.launch(
                Kernel.RESIDUAL_HISTOGRAM,
                Geometry.striding(gray.count()),
                Arguments.of(gray.block, prediction.block, counts)
                    .longs(mask)
                    .ints(gray.count(), binning == Binning.FLOOR ? 1 : 0)
                    .floats(Binning.FLOOR_SLACK)));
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
  public Pending<Moments> moments(Plane plane) {
    Image in = (Image) plane;
    int count = in.count();
    Geometry geometry = Geometry.striding(count);
    int parts = geometry.blocks();
    return downloads
        .floats(
            2 * parts,
            out -> scope.launch(Kernel.MOMENTS, geometry, Arguments.of(in.block, out).ints(count)))
        .map(sums -> new Moments(sum(sums, 0, parts) / count, sum(sums, parts, 2 * parts) / count));
  }

  @Override
  public Pending<int[]> neighbourHistograms(Plane coefficients) {
    Image in = (Image) coefficients;
    Geometry geometry = Geometry.striding(in.count());
    return downloads.ints(
        Neighbour.TOTAL_BINS,
        out -> scope.launch(Kernel.NEIGHBOUR_HISTOGRAMS, geometry, in.into(out)));
  }

  @Override
  public Pending<Double> structuralDegradation(Plane gray, int window) {
    Shapes.requireDegradation(gray, window);
    int width = (gray.width() + 1) / 2 - 2 * (window - 1);
    int height = (gray.height() + 1) / 2 - 2 * (window - 1);
    Geometry geometry = Geometry.tiled(width, height);
    float[] taps =
        Arrays.copyOf(
            Filters.toFloats(Filters.gauss(window, Filters.DEGRADATION_SIGMA)), Filters.MAX_WINDOW);
    Consumer<Block> kernel =
        out ->
            scope.launch(
                Kernel.DEGRADATION,
                geometry,
                ((Image) gray)
                    .into(out)
                    .floats(Filters.DEGRADATION_STABILISER)
                    .ints(window)
                    .floats(taps));
    return downloads
        .floats(geometry.blocks(), kernel)
        .map(sums -> sum(sums, 0, sums.length) / width / height);
  }

  @Override
  public Pending<WaveletEnergies> waveletEnergies(Plane plane) {
    WaveletEnergies energies = WaveletEnergies.shapedFor(plane);
    return downloads
        .floatsIn(waveletCells((Image) plane).block, new float[3 * energies.x().length])
        .map(
            maps -> {
              FloatBuffer.wrap(maps).get(energies.x()).get(energies.y()).get(energies.xy());
              return energies;
            });
  }

  @Override
  public Pending<double[]> sharpness(Plane plane) {
    Shapes.requirePatches(plane);
    Grid cells = waveletCells((Image) plane);
    int count = (cells.columns - 1) * (cells.rows - 1);
    int wanted = WaveletEnergies.sharpest(count);
    Block patches = scope.allocate(3L * count);
    scope.launch(
        Kernel.PATCH_ENERGIES,
        Geometry.linear(count, Geometry.THREADS).times(3),
        Arguments.of(cells.block, patches).ints(cells.columns, cells.rows));
    Block counts = ranked(patches, 3, count, wanted);
    Geometry geometry = Geometry.striding(count).times(3);
    int parts = geometry.gridX();
    Pending<double[]> sums =
        downloads.doubles(
            3 * parts,
            out ->
                scope.launch(
                    Kernel.SHARPEST,
                    geometry,
                    Arguments.of(patches, counts, out).ints(count, wanted)));
    List.of(cells.block, patches, counts).forEach(scope::free);
    return sums.map(
        all ->
            IntStream.range(0, 3)
                .mapToDouble(
                    band ->
                        Math.sqrt(
                            Arrays.stream(all, band * parts, (band + 1) * parts).sum() / wanted))
                .toArray());
  }

  /** The counts from which a kernel can tell the wanted largest values of each plane. */
  Block ranked(Block values, int planes, int count, int wanted) {
    Block counts = scope.zeros(planes * Float.BYTES * Geometry.THREADS);
    for (int pass = 0; pass < Float.BYTES; pass++) {
      scope.launch(
          Kernel.RANK_COUNTS,
          Geometry.striding(count).times(planes),
          Arguments.of(values, counts).ints(count, wanted, pass));
    }
    return counts;
  }

  private Grid waveletCells(Image in) {
    int columns = WaveletEnergies.along(in.width);
    int rows = WaveletEnergies.along(in.height);
    Block maps = scope.allocate(3L * columns * rows);
    scope.launch(
        Kernel.WAVELET_ENERGIES,
        Geometry.tiled(columns * WaveletEnergies.CELL, rows * WaveletEnergies.CELL),
        in.into(maps).floats(LOW_PASS).floats(HIGH_PASS));
    return new Grid(maps, columns, rows);
  }

  @Override
  public Pending<double[]> blockDeviations(Raster raster, BlockBasis basis) {
    Shapes.requireBlocks(raster);
    Image in = (Image) raster;
    int blocks = (in.width / BlockBasis.SIDE) * (in.height / BlockBasis.SIDE);
    int parts = Geometry.cover(blocks, PROJECTED_PER_BLOCK);
    int sums = 2 * BlockBasis.ROWS;
    Block partials = scope.allocate(2L * sums * parts);
    scope.launch(
        Kernel.PROJECT,
        new Geometry(parts, 1, Geometry.WARP, Geometry.ROWS),
        Arguments.of(in.block, scope.table(basis.centredColumns()), partials)
            .ints(in.width, in.height));
    Consumer<Block> total =
        out -> {
          scope.launch(
              Kernel.PROJECT_TOTAL, Geometry.ofBlocks(1), Arguments.of(partials, out).ints(parts));
          scope.free(partials);
        };
    return downloads.doubles(sums, total).map(totals -> BlockBasis.deviations(totals, 1, blocks));
  }

  @Override
  public TileGrid tiles(Plane plane, int side) {
    Image in = (Image) plane;
    int columns = Tiles.along(in.width, side);
    int rows = Tiles.along(in.height, side);
    Block maps = scope.allocate((long) TileStatistic.COUNT * columns * rows);
    scope.launch(
        Kernel.TILES,
        Geometry.tiled(columns * side, rows),
        Arguments.of(in.block, maps).ints(in.width, side, columns, rows));
    return new Grid(maps, columns, rows);
  }

  private static double sum(float[] values, int from, int to) {
    return IntStream.range(from, to).mapToDouble(i -> values[i]).sum();
  }

  @Override
  public Optional<PictureKernels> pictures() {
    return Optional.of(new CudaPictures(this, scope, downloads));
  }

  @Override
  public void close() {
    scope.close();
  }
}
