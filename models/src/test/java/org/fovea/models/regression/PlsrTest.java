package org.fovea.models.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.statistics.Split;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values are scikit-learn's {@code PLSRegression(scale=False)} on the same data. */
class PlsrTest {
  private static final List<float[]> X =
      IntStream.range(0, 30)
          .mapToObj(
              r ->
                  Vectors.toFloats(
                      IntStream.range(0, 60)
                          .mapToDouble(c -> Math.sin(r * c * 0.37 + c) * (1 + c % 5) + c)
                          .toArray()))
          .toList();
  private static final double[] Y =
      IntStream.range(0, 30).mapToDouble(r -> 50 + 20 * Math.sin(r * 0.9) + r).toArray();

  @ParameterizedTest
  @CsvSource({
    "10, 72.035419, 74.142613, 76.821592, 60.972171, 43.171467",
    "3, 67.157246, 75.303938, 68.975619, 53.670170, 42.924987"
  })
  void agreesWithScikitLearn(int components, double a, double b, double c, double d, double e) {
    double[] expected = {a, b, c, d, e};
    Linear model = new Plsr(X.subList(0, 25), Arrays.copyOf(Y, 25), components).fit();
    assertThat(X.subList(25, 30).stream().mapToDouble(model::predict).toArray())
        .containsExactly(expected, within(1e-3));

    Split fold = new Split(IntStream.range(0, 25).toArray(), IntStream.range(25, 30).toArray());
    double[] crossValidated = new Plsr(X, Y, components).crossValidate(List.of(fold));
    assertThat(Arrays.copyOfRange(crossValidated, 25, 30)).containsExactly(expected, within(1e-3));
  }

  @Test
  void copesWithFewerSamplesThanComponents() {
    Linear model = new Plsr(X.subList(0, 4), Arrays.copyOf(Y, 4), 10).fit();
    assertThat(model.predict(X.get(2))).isCloseTo(Y[2], within(1e-2));
  }
}
