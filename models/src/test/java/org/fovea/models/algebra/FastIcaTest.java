package org.fovea.models.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FastIcaTest {
  @Test
  void unmixesAKnownMixture() {
    Random random = new Random(1);
    Matrix sources = Matrix.zeros(4000, 3);
    for (int i = 0; i < sources.values().length; i++) {
      double laplace = Math.log(random.nextDouble() / random.nextDouble()) / Math.sqrt(2);
      sources.values()[i] =
          (float) (i % 3 == 0 ? Math.sqrt(3) * (2 * random.nextDouble() - 1) : laplace);
    }
    Matrix mixing =
        new Matrix(5, 3, new float[] {1, 2, 0, -1, 1, 3, 2, 0, 1, 0.5f, -2, 1, 1, 1, 1});

    Matrix recovered = FastIca.learn(sources.timesTransposed(mixing), 3, 1).times(mixing);

    // Up to order and sign, that is the identity.
    List<Integer> found = new ArrayList<>();
    for (int i = 0; i < recovered.values().length; i++) {
      float magnitude = Math.abs(recovered.values()[i]);
      assertThat(magnitude).isCloseTo(magnitude > 0.5 ? 1 : 0, within(0.06f));
      if (magnitude > 0.5) {
        found.add(i % 3);
      }
    }
    assertThat(found).containsExactlyInAnyOrder(0, 1, 2);
  }

  @Test
  void refusesDataOfTooLowARank() {
    assertThatThrownBy(() -> FastIca.learn(new Matrix(2, 3, new float[] {1, 2, 3, 2, 4, 6}), 2, 1))
        .hasMessageContaining("too little detail");
  }
}
