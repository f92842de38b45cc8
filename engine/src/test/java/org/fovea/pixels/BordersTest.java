package org.fovea.pixels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fovea.Fixtures.leaves;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.fovea.Picture;
import org.fovea.faults.Damage;
import org.fovea.faults.Degrader;
import org.fovea.faults.Dressing;
import org.fovea.input.InputException;
import org.junit.jupiter.api.Test;

class BordersTest {
  private static final Picture SCENE = leaves(260, 200, 1);

  @Test
  void barsOfAnyColourOnAnySidesAreCutExactly() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 20; trial++) {
      Picture scene = leaves(random.nextInt(64, 300), random.nextInt(64, 300), trial);
      boolean atSides = random.nextBoolean();
      Picture barred = Dressing.withBars(scene, random.nextInt(1 << 24), atSides);
      Picture framed = Dressing.withBars(barred, trial % 2 * 0xFFFFFF, !atSides);

      assertThat(Borders.cut(barred).pixels()).isEqualTo(scene.pixels());
      assertThat(Borders.cut(framed).pixels()).isEqualTo(scene.pixels());
    }
  }

  @Test
  void barsAreCutAfterCompression() throws InputException {
    for (int quality : new int[] {40, 75, 95}) {
      Picture saved = Degrader.jpeg(Dressing.withBars(SCENE, 0, false), quality);

      assertThat(Borders.cut(saved).height()).isEqualTo(SCENE.height());
    }
  }

  @Test
  void lostHalfIsNoBorder() throws InputException {
    Picture damaged = Damage.GRAY_HALF.apply(SCENE, new SplittableRandom(1));

    assertThat(Borders.cut(damaged)).isSameAs(damaged);
    assertThat(Borders.cut(SCENE)).isSameAs(SCENE);
  }

  @Test
  void smallSubjectKeepsItsPlainGround() {
    int[] pixels = new int[300 * 300];
    for (int y = 140; y < 160; y++) {
      Arrays.fill(pixels, y * 300 + 130, y * 300 + 170, 0xFFFFFF);
    }
    Picture title = Picture.ofRgb(pixels, 300, 300);

    assertThat(Borders.cut(title)).isSameAs(title);
  }
}
