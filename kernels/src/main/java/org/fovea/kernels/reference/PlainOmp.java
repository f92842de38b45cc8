package org.fovea.kernels.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fovea.kernels.Dictionary;

/** Orthogonal matching pursuit with an explicit residual and a full refit at every step. */
final class PlainOmp {
  private static final int SIDE = Dictionary.SIDE;
  private static final double[][] ATOMS = new double[Dictionary.ATOMS][Dictionary.SAMPLES];

  static {
    for (int atom = 0; atom < ATOMS.length; atom++) {
      for (int i = 0; i < Dictionary.SAMPLES; i++) {
        ATOMS[atom][i] = Dictionary.sample(atom, i);
      }
    }
  }

  private PlainOmp() {}

  static Grid predict(Grid gray, int atoms) {
    int width = gray.width();
    double[] sums = new double[gray.samples().length];
    int[] covers = new int[sums.length];
    for (int row = 0; row < Dictionary.patches(gray.height()); row++) {
      for (int column = 0; column < Dictionary.patches(width); column++) {
        int left = Dictionary.start(column, width);
        int top = Dictionary.start(row, gray.height());
        double[] patch = Grid.of(SIDE, SIDE, (x, y) -> gray.at(left + x, top + y)).samples();
        double[] residual = pursue(patch, atoms);
        for (int i = 0; i < patch.length; i++) {
          int at = (top + i / SIDE) * width + left + i % SIDE;
          sums[at] += patch[i] - residual[i];
          covers[at]++;
        }
      }
    }
    return gray.map((x, y) -> sums[y * width + x] / covers[y * width + x]);
  }

  private static double[] pursue(double[] patch, int atoms) {
    List<double[]> chosen = new ArrayList<>();
    double[] residual = patch;
    while (chosen.size() < atoms && Inverse.dot(residual, residual) >= Dictionary.MIN_ENERGY) {
      chosen.add(strongest(residual));
      residual = refit(patch, chosen);
    }
    return residual;
  }

  private static double[] strongest(double[] residual) {
    double[] strengths = new double[ATOMS.length];
    Arrays.setAll(strengths, atom -> Math.abs(Inverse.dot(ATOMS[atom], residual)));
    double tied = Arrays.stream(strengths).max().orElseThrow() * Dictionary.TIE;
    int atom = 0;
    while (strengths[atom] < tied) {
      atom++;
    }
    return ATOMS[atom];
  }

  private static double[] refit(double[] patch, List<double[]> chosen) {
    int count = chosen.size();
    double[][] gram = new double[count][count];
    double[] correlations = new double[count];
    for (int i = 0; i < count; i++) {
      correlations[i] = Inverse.dot(chosen.get(i), patch);
      for (int j = 0; j < count; j++) {
        gram[i][j] = Inverse.dot(chosen.get(i), chosen.get(j));
      }
    }
    double[][] inverse = Inverse.of(gram);
    double[] residual = patch.clone();
    for (int i = 0; i < count; i++) {
      double coefficient = Inverse.dot(inverse[i], correlations);
      for (int j = 0; j < residual.length; j++) {
        residual[j] -= coefficient * chosen.get(i)[j];
      }
    }
    return residual;
  }
}
