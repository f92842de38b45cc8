package org.fovea.kernels.reference;

import java.util.List;
import org.fovea.kernels.Binning;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Channel;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Plane;
import org.fovea.kernels.Raster;
import org.fovea.kernels.Shapes;
import org.fovea.kernels.StepProfiles;
import org.fovea.kernels.Tiles;
import org.fovea.kernels.WaveletEnergies;

/** Each kernel written as its definition. */
final class ReferenceKernels implements Kernels {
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
  public int[] residualHistogram(Plane gray, Plane prediction, Binning binning) {
    Shapes.requireSame(gray, prediction);
    float[] actual = download(gray);
    float[] predicted = download(prediction);
    int[] counts = new int[Binning.COUNT];
    for (int i = 0; i < actual.length; i++) {
      counts[binning.index(actual[i] - predicted[i])]++;
    }
    return counts;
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
  public Moments moments(Plane plane) {
    Grid grid = (Grid) plane;
    return new Moments(grid.map((x, y) -> Math.abs(grid.at(x, y))).mean(), grid.times(grid).mean());
  }

  @Override
  public int[] neighbourHistograms(Plane coefficients) {
    return PlainStatistics.neighbourHistograms((Grid) coefficients);
  }

  @Override
  public double structuralDegradation(Plane gray, int window) {
    Shapes.requireDegradation(gray, window);
    return PlainStatistics.structuralDegradation((Grid) gray, window);
  }

  @Override
  public WaveletEnergies waveletEnergies(Plane plane) {
    return PlainStatistics.waveletEnergies((Grid) plane);
  }

  @Override
  public double[] blockDeviations(Raster raster, BlockBasis basis) {
    Shapes.requireBlocks(raster);
    return PlainStatistics.blockDeviations(
        List.of(
            channel(raster, Channel.RED),
            channel(raster, Channel.GREEN),
            channel(raster, Channel.BLUE)),
        basis);
  }

  @Override
  public Tiles tiles(Plane plane, int side) {
    return PlainTiles.measure((Grid) plane, side);
  }

  @Override
  public StepProfiles stepProfiles(Plane gray) {
    Grid grid = (Grid) gray;
    return new StepProfiles(
        PlainStatistics.columnSteps(grid), PlainStatistics.columnSteps(grid.transposed()));
  }

  @Override
  public void close() {}
}
