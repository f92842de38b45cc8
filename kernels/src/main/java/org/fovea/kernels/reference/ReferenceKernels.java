package org.fovea.kernels.reference;

import java.util.BitSet;
import java.util.List;
import org.fovea.kernels.Binning;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Filters;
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

/** Each kernel written as its definition. */
final class ReferenceKernels implements HostKernels {
  private record Pixels(int[] pixels, int width, int height) implements Raster {
    Grid mix(double red, double green, double blue) {
      return Grid.of(
          width,
          height,
          (x, y) -> {
            int pixel = pixels[y * width + x];
            return red * (pixel >> 16 & 255) + green * (pixel >> 8 & 255) + blue * (pixel & 255);
          });
    }
  }

  @Override
  public Raster upload(int[] pixels, int width, int height) {
    Shapes.requirePixels(pixels, width, height);
    return new Pixels(pixels, width, height);
  }

  @Override
  public float[] download(Plane plane) {
    return Filters.toFloats(((Grid) plane).samples());
  }

  @Override
  public Pending<Tiles> download(TileGrid grid) {
    return Pending.of((Tiles) grid);
  }

  @Override
  public Plane gray(Raster raster) {
    Grid exact = ((Pixels) raster).mix(Filters.GRAY_RED, Filters.GRAY_GREEN, Filters.GRAY_BLUE);
    return exact.map((x, y) -> Filters.round(exact.at(x, y)));
  }

  @Override
  public Grid channel(Raster raster, Channel channel) {
    return ((Pixels) raster).mix(channel.red, channel.green, channel.blue);
  }

  @Override
  public Raster pack(Plane red, Plane green, Plane blue) {
    int[] pixels = new int[red.width() * red.height()];
    for (Plane plane : List.of(red, green, blue)) {
      Shapes.requireSame(red, plane);
      double[] samples = ((Grid) plane).samples();
      for (int i = 0; i < pixels.length; i++) {
        pixels[i] = pixels[i] << 8 | (int) Math.max(0, Math.min(255, Filters.round(samples[i])));
      }
    }
    return new Pixels(pixels, red.width(), red.height());
  }

  @Override
  public Plane halve(Plane plane) {
    return halveWidth(halveWidth((Grid) plane).transposed()).transposed();
  }

  private static Grid halveWidth(Grid grid) {
    return Grid.of(
        (grid.width() + 1) / 2,
        grid.height(),
        (x, y) -> {
          double centre = (x + 0.5) * 2 - 0.5;
          double sum = 0;
          double weights = 0;
          for (int j = 2 * x - 4; j <= 2 * x + 5; j++) {
            double weight = Filters.cubic((centre - j) / 2);
            sum += weight * grid.mirrored(j, y);
            weights += weight;
          }
          return sum / weights;
        });
  }

  @Override
  public Plane predictAr(Plane gray) {
    return PlainAr.predict((Grid) gray);
  }

  @Override
  public Plane predictSparse(Plane gray, int atoms) {
    Shapes.requireSparse(gray, atoms);
    return PlainOmp.predict((Grid) gray, atoms);
  }

  @Override
  public Pending<int[]> residualHistogram(Plane gray, Plane prediction, Binning binning) {
    BitSet all = new BitSet();
    all.set(0, gray.width() * gray.height());
    return residualHistogram(gray, prediction, binning, all);
  }

  @Override
  public Pending<int[]> residualHistogram(
      Plane gray, Plane prediction, Binning binning, BitSet chosen) {
    Shapes.requireSame(gray, prediction);
    Shapes.requireChosen(gray, chosen);
    float[] actual = download(gray);
    float[] predicted = download(prediction);
    int[] counts = new int[Binning.COUNT];
    chosen.stream().forEach(i -> counts[binning.index(actual[i] - predicted[i])]++);
    return Pending.of(counts);
  }

  @Override
  public Plane mscn(Plane plane) {
    Grid grid = (Grid) plane;
    double[] taps = Filters.gauss(Filters.MSCN_WINDOW, Filters.MSCN_SIGMA);
    Grid padded = grid.zeroPadded(Filters.MSCN_WINDOW / 2);
    Grid means = padded.filtered(taps);
    Grid squares = padded.times(padded).filtered(taps);
    return grid.map(
        (x, y) -> {
          double mean = means.at(x, y);
          double offset = grid.at(x, y) - mean;
          double deviation = Math.sqrt(Math.abs(squares.at(x, y) - mean * mean));
          return Math.abs(offset) < Filters.MSCN_DEAD_ZONE ? 0 : offset / (deviation + 1);
        });
  }

  @Override
  public Pending<Moments> moments(Plane plane) {
    Grid grid = (Grid) plane;
    return Pending.of(
        new Moments(grid.map((x, y) -> Math.abs(grid.at(x, y))).mean(), grid.times(grid).mean()));
  }

  @Override
  public Pending<int[]> neighbourHistograms(Plane coefficients) {
    return Pending.of(PlainStatistics.neighbourHistograms((Grid) coefficients));
  }

  @Override
  public Pending<Double> structuralDegradation(Plane gray, int window) {
    Shapes.requireDegradation(gray, window);
    return Pending.of(PlainStatistics.structuralDegradation((Grid) gray, window));
  }

  @Override
  public Pending<WaveletEnergies> waveletEnergies(Plane plane) {
    return Pending.of(PlainStatistics.waveletEnergies((Grid) plane));
  }

  @Override
  public Pending<double[]> sharpness(Plane plane) {
    Shapes.requirePatches(plane);
    WaveletEnergies energies = waveletEnergies(plane).get();
    return Pending.of(
        energies.bands().stream()
            .mapToDouble(band -> PlainPooling.sharpest(band, energies.columns()))
            .toArray());
  }

  @Override
  public Pending<double[]> blockDeviations(Raster raster, BlockBasis basis) {
    Shapes.requireBlocks(raster);
    return Pending.of(
        PlainStatistics.blockDeviations(
            List.of(
                channel(raster, Channel.RED),
                channel(raster, Channel.GREEN),
                channel(raster, Channel.BLUE)),
            basis));
  }

  @Override
  public TileGrid tiles(Plane plane, int side) {
    return PlainTiles.measure((Grid) plane, side);
  }

  @Override
  public Pending<double[]> pool(TilePooling pooling, TileGrid... grids) {
    Shapes.requireGrids(pooling, grids);
    return Pending.of(PlainPooling.pool(pooling, grids));
  }

  @Override
  public Pending<StepProfiles> stepProfiles(Plane gray) {
    Grid grid = (Grid) gray;
    return Pending.of(
        new StepProfiles(
            PlainStatistics.columnSteps(grid), PlainStatistics.columnSteps(grid.transposed())));
  }

  @Override
  public void close() {}
}
