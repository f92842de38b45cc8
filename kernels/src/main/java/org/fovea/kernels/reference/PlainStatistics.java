package org.fovea.kernels.reference;

import java.util.Arrays;
import java.util.List;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Neighbour;
import org.fovea.kernels.StepProfiles;
import org.fovea.kernels.WaveletEnergies;

/** The whole-picture statistics, written as their definitions. */
final class PlainStatistics {
  private PlainStatistics() {}

  static int[] neighbourHistograms(Grid z) {
    int[] counts = new int[Neighbour.TOTAL_BINS];
    for (Neighbour neighbour : Neighbour.values()) {
      for (int y = 0; y < z.height(); y++) {
        for (int x = 0; x < z.width(); x++) {
          if (!z.has(x + neighbour.dx, y + neighbour.dy)) {
            continue;
          }
          double other = neighbour == Neighbour.NONE ? 1 : z.at(x + neighbour.dx, y + neighbour.dy);
          int bin =
              (int) Math.ceil(z.at(x, y) * other * Neighbour.BINS_PER_UNIT)
                  + Neighbour.BINS / 2
                  - 1;
          if (bin >= 0 && bin < Neighbour.BINS) {
            counts[neighbour.ordinal() * Neighbour.BINS + bin]++;
          }
        }
      }
    }
    return counts;
  }

  static double structuralDegradation(Grid gray, int window) {
    Grid cells =
        Grid.of(
            (gray.width() + 1) / 2,
            (gray.height() + 1) / 2,
            (x, y) -> Grid.of(2, 2, (i, j) -> gray.mirrored(2 * x + i, 2 * y + j)).mean());
    double[] taps = Filters.gauss(window, Filters.DEGRADATION_SIGMA);
    Grid v = cells.filtered(taps);
    Grid u = v.map((x, y) -> cells.at(x + window / 2, y + window / 2));
    Grid uu = covariance(u, u, taps);
    Grid vv = covariance(v, v, taps);
    Grid uv = covariance(u, v, taps);
    double c = Filters.DEGRADATION_STABILISER;
    return uv.map(
            (x, y) -> {
              double deviations = Math.sqrt(Math.max(0, uu.at(x, y)) * Math.max(0, vv.at(x, y)));
              return (2 * uv.at(x, y) + c) / (2 * deviations + c);
            })
        .mean();
  }

  private static Grid covariance(Grid first, Grid second, double[] taps) {
    Grid products = first.times(second).filtered(taps);
    Grid means = first.filtered(taps).times(second.filtered(taps));
    return products.map((x, y) -> products.at(x, y) - means.at(x, y));
  }

  static WaveletEnergies waveletEnergies(Grid plane) {
    WaveletEnergies energies = WaveletEnergies.shapedFor(plane);
    Grid even = Grid.of(plane.width() / 2 * 2, plane.height() / 2 * 2, plane::at);
    Grid bands = liftRows(liftRows(even).transposed()).transposed();
    int cell = WaveletEnergies.CELL;
    for (int y = 0; y < energies.rows() * cell; y++) {
      for (int x = 0; x < energies.columns() * cell; x++) {
        int at = y / cell * energies.columns() + x / cell;
        energies.x()[at] += (float) Math.pow(bands.at(2 * x + 1, 2 * y), 2);
        energies.y()[at] += (float) Math.pow(bands.at(2 * x, 2 * y + 1), 2);
        energies.xy()[at] += (float) Math.pow(bands.at(2 * x + 1, 2 * y + 1), 2);
      }
    }
    return energies;
  }

  private static Grid liftRows(Grid grid) {
    double[][] rows = new double[grid.height()][];
    for (int y = 0; y < rows.length; y++) {
      rows[y] = Arrays.copyOfRange(grid.samples(), y * grid.width(), (y + 1) * grid.width());
      Filters.lift(rows[y]);
    }
    return grid.map((x, y) -> rows[y][x]);
  }

  static double[] blockDeviations(List<Grid> channels, BlockBasis basis) {
    int side = BlockBasis.SIDE;
    int columns = channels.get(0).width() / side;
    int rows = channels.get(0).height() / side;
    double[][] responses = new double[BlockBasis.ROWS][columns * rows];
    for (int block = 0; block < columns * rows; block++) {
      int left = block % columns * side;
      int top = block / columns * side;
      Grid samples =
          Grid.of(side, 3 * side, (x, y) -> channels.get(y / side).at(left + x, top + y % side));
      double mean = samples.mean();
      for (int row = 0; row < BlockBasis.ROWS; row++) {
        for (int i = 0; i < BlockBasis.LENGTH; i++) {
          responses[row][block] += basis.weight(row, i) * (samples.samples()[i] - mean);
        }
      }
    }
    return Arrays.stream(responses).mapToDouble(PlainStatistics::deviation).toArray();
  }

  private static double deviation(double[] values) {
    double mean = Arrays.stream(values).sum() / values.length;
    return Math.sqrt(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / values.length);
  }

  static int[] columnSteps(Grid gray) {
    int[] sums = new int[gray.width() - 1];
    for (int y = 0; y < gray.height(); y++) {
      for (int x = 0; x < sums.length; x++) {
        sums[x] += (int) Math.min(Math.abs(gray.at(x + 1, y) - gray.at(x, y)), StepProfiles.CAP);
      }
    }
    return sums;
  }
}
