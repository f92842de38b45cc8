package org.fovea.metric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.fovea.models.algebra.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectionTest {
  @ParameterizedTest
  @CsvSource({"1, 5", "1000, 1000000", "300000, 1000000", "300000, 3"})
  void agreesWithSortingAtEveryKindOfRank(int count, int levels) {
    Random random = new Random(count);
    float[] values =
        Vectors.toFloats(random.ints(count, -levels, levels).asDoubleStream().toArray());
    float[] sorted = values.clone();
    Arrays.sort(sorted);
    for (int rank : new int[] {1, 1 + count / 100, 1 + count * 3 / 10, count}) {
      assertThat(Selection.kthLargest(values, rank)).isEqualTo(sorted[count - rank]);
    }
  }
}
