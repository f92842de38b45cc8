package org.fovea.metric.sfa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class AggregationTest {
  @Test
  void patchesEndFlushWithTheEdge() {
    assertThat(SfaFeatures.starts(500, 224, 112)).containsExactly(0, 112, 224, 276);
    assertThat(SfaFeatures.starts(336, 224, 112)).containsExactly(0, 112);
    assertThat(SfaFeatures.starts(224, 224, 112)).containsExactly(0);
  }

  @Test
  void statisticsFollowThePaper() {
    assertThat(Statistic.of(new float[] {8, 0, 6, 6}))
        .containsExactly(
            new double[] {5, Math.sqrt(12), 0, 3, 6, 7, 8, 3, -Math.cbrt(24), Math.pow(177, 0.25)},
            within(1e-9));
    assertThat(Statistic.of(new float[] {2})).containsExactly(2, 0, 2, 2, 2, 2, 2, 0, 0, 0);
  }
}
