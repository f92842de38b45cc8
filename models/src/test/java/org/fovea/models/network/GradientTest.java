package org.fovea.models.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.fovea.models.algebra.Activation;
import org.fovea.models.algebra.Matrix;
import org.fovea.models.algebra.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GradientTest {
  private static final float STEP = 2e-3f;

  private final SplittableRandom random = new SplittableRandom(4);

  private Matrix matrix(int rows, int columns) {
    return new Matrix(
        rows, columns, Vectors.toFloats(random.doubles((long) rows * columns).toArray()));
  }

  @ParameterizedTest
  @EnumSource
  void ratingsAndOrdersMatchFiniteDifferences(Activation activation) {
    Network network =
        new Network(
            List.of(
                Layer.random(4, 5, Activation.TANH, random),
                Layer.random(5, 3, activation, random),
                Layer.random(3, 1, Activation.LINEAR, random)));
    Loss loss =
        Loss.squared(matrix(3, 1), new double[] {0.2, 0.3, 0.5})
            .plus(Loss.ordered(3, new double[] {2, -9}, 0.5));
    matchesFiniteDifferences(Objective.of(network, matrix(7, 4), loss, 0.01));
  }

  @Test
  void sparseAutoencoderMatchesFiniteDifferences() {
    Matrix inputs = matrix(6, 5);
    Network network =
        new Network(
            List.of(
                Layer.random(5, 3, Activation.SIGMOID, random),
                Layer.random(3, 5, Activation.SIGMOID, random)));
    matchesFiniteDifferences(
        new Objective(
            network, inputs, Map.of(0, Loss.sparsity(0.1, 3), 1, Loss.squared(inputs)), 0.01));
  }

  @Test
  void activationsAreAccurateOverTheirWholeRange() {
    for (int step = -2000; step <= 2000; step++) {
      float x = step * 0.05f;
      assertThat((double) Activation.TANH.apply(x)).isCloseTo(Math.tanh(x), within(1e-6));
      assertThat((double) Activation.GAUSSIAN.apply(x)).isCloseTo(Math.exp(-x * x), within(1e-6));
    }
  }

  @Test
  void lbfgsFindsTheBottomOfRosenbrocksValley() {
    Lbfgs.Function valley =
        (x, gradient) -> {
          float bend = x[1] - x[0] * x[0];
          gradient[0] = -2 * (1 - x[0]) - 400 * x[0] * bend;
          gradient[1] = 200 * bend;
          return (1 - x[0]) * (1 - x[0]) + 100 * bend * bend;
        };
    assertThat(Lbfgs.minimise(valley, new float[] {-1.2f, 1}, 200))
        .containsExactly(new float[] {1, 1}, within(1e-2f));
  }

  private static void matchesFiniteDifferences(Objective objective) {
    float[] weights = objective.network().weights();
    float[] gradient = new float[weights.length];
    objective.evaluate(weights, gradient);
    assertThat(Vectors.dot(gradient, gradient)).isGreaterThan(0.01);
    for (int i = 0; i < weights.length; i++) {
      float[] moved = weights.clone();
      moved[i] += STEP;
      double up = objective.evaluate(moved, new float[weights.length]);
      moved[i] -= 2 * STEP;
      double down = objective.evaluate(moved, new float[weights.length]);
      assertThat((double) gradient[i])
          .as("weight %d", i)
          .isCloseTo((up - down) / (2 * STEP), within(5e-4));
    }
  }
}
