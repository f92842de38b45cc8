package org.fovea.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.IntStream;
import org.fovea.kernels.selection.Backends;
import org.fovea.testkit.Golden;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ReferenceTest {
  @ParameterizedTest
  @EnumSource
  void meetsTheGoldenPredictions(Golden.Folder folder) throws IOException {
    BackendContract.meetsGolden(Backends.reference(), folder);
  }

  @Test
  void fixedPointGrayIsExactForEveryColour() {
    long wrong =
        IntStream.range(0, 1 << 24)
            .filter(
                c ->
                    FixedGray.of(c)
                        != Filters.round(
                            Filters.GRAY_RED * (c >> 16)
                                + Filters.GRAY_GREEN * (c >> 8 & 255)
                                + Filters.GRAY_BLUE * (c & 255)))
            .count();
    assertThat(wrong).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 1, 0",
    "-0.5, -1, -1",
    "2.5, 3, 2",
    "0.49999997, 0, 0",
    "-0.00001, 0, 0",
    "300, 255, 255",
    "-300, -255, -255"
  })
  void binsResiduals(float residual, int nearest, int floor) {
    assertThat(Binning.NEAREST.index(residual) - Binning.ZERO).isEqualTo(nearest);
    assertThat(Binning.FLOOR.index(residual) - Binning.ZERO).isEqualTo(floor);
  }
}
