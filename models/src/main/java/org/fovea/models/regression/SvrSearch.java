package org.fovea.models.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import libsvm.svm_parameter;
import libsvm.svm_problem;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.statistics.Agreement;
import org.fovea.models.statistics.Split;

/** Fits an {@link Svr} with LIBSVM, choosing C and γ on a grid by cross-validation. */
public final class SvrSearch {
  private static final double[] COSTS = {0.5, 2, 8};

  /** γ times the number of features, which are standardised. */
  private static final double[] WIDTHS = {0.1, 0.3, 1};

  private static final double EPSILON = 0.2;
  private static final int FOLDS = 3;

  /** The search holds its kernel matrix whole, so larger sets are searched on a sample. */
  private static final int MAX_SEARCHED = 2000;

  static {
    svm.svm_set_print_string_function(line -> {});
  }

  private record Choice(double cost, double gamma, double error) {}

  private SvrSearch() {}

  public static Svr fit(Samples samples, Scaling.Compression compression, long seed) {
    Scaling scaling = Scaling.standard(samples.features(), compression);
    ScoreScale scale = ScoreScale.standard(samples.scores());
    Matrix x = scaling.apply(samples.features());
    double[] y = scale.toTargets(samples.scores());

    SplittableRandom random = new SplittableRandom(seed);
    int[] searched =
        Arrays.stream(Vectors.permutation(y.length, random)).limit(MAX_SEARCHED).sorted().toArray();
    Matrix distances = x.select(searched).squaredDistances();
    List<Split> folds = Split.folds(samples.select(searched).groups(), FOLDS, random);
    Choice best = search(distances, x.columns(), Vectors.select(y, searched), folds);

    svm_model model =
        searched.length == y.length
            ? train(kernelRows(distances, best.gamma), y, svm_parameter.PRECOMPUTED, best)
            : train(featureRows(x), y, svm_parameter.RBF, best);
    int[] support = Arrays.stream(model.sv_indices).map(i -> i - 1).toArray();
    return new Svr(
        scaling,
        scale,
        (float) best.gamma,
        x.select(support).values(),
        Vectors.toFloats(model.sv_coef[0]),
        (float) -model.rho[0]);
  }

  private static Choice search(Matrix distances, int features, double[] y, List<Split> folds) {
    List<Choice> choices = new ArrayList<>();
    for (double width : WIDTHS) {
      svm_node[][] rows = kernelRows(distances, width / features);
      for (double cost : COSTS) {
        Choice choice = new Choice(cost, width / features, 0);
        double[] predicted = new double[y.length];
        for (Split fold : folds) {
          svm_node[][] train =
              Arrays.stream(fold.train()).mapToObj(i -> rows[i]).toArray(svm_node[][]::new);
          svm_model model =
              train(train, Vectors.select(y, fold.train()), svm_parameter.PRECOMPUTED, choice);
          for (int i : fold.test()) {
            predicted[i] = svm.svm_predict(model, rows[i]);
          }
        }
        choices.add(new Choice(cost, choice.gamma, Agreement.rmse(predicted, y)));
      }
    }
    return Collections.min(choices, Comparator.comparingDouble(Choice::error));
  }

  private static svm_model train(svm_node[][] rows, double[] y, int kernel, Choice choice) {
    svm_problem problem = new svm_problem();
    problem.l = y.length;
    problem.x = rows;
    problem.y = y;
    svm_parameter settings = new svm_parameter();
    settings.svm_type = svm_parameter.EPSILON_SVR;
    settings.kernel_type = kernel;
    settings.gamma = choice.gamma;
    settings.C = choice.cost;
    settings.p = EPSILON;
    settings.eps = 0.01;
    settings.cache_size = 200;
    return svm.svm_train(problem, settings);
  }

  /** LIBSVM's precomputed form: a row starts with its own serial number. */
  private static svm_node[][] kernelRows(Matrix distances, double gamma) {
    svm_node[][] rows = new svm_node[distances.rows()][distances.rows() + 1];
    for (int i = 0; i < rows.length; i++) {
      rows[i][0] = node(0, i + 1);
      for (int j = 0; j < rows.length; j++) {
        rows[i][j + 1] = node(j + 1, Math.exp(-gamma * distances.at(i, j)));
      }
    }
    return rows;
  }

  private static svm_node[][] featureRows(Matrix x) {
    svm_node[][] rows = new svm_node[x.rows()][x.columns()];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < x.columns(); j++) {
        rows[i][j] = node(j + 1, x.at(i, j));
      }
    }
    return rows;
  }

  private static svm_node node(int index, double value) {
    svm_node node = new svm_node();
    node.index = index;
    node.value = value;
    return node;
  }
}
