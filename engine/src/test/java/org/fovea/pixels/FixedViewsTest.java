package org.fovea.pixels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fovea.Fixtures.difference;
import static org.fovea.Fixtures.leaves;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.fovea.Picture;
import org.junit.jupiter.api.Test;

class FixedViewsTest {
  @Test
  void shrinkingAveragesAreasAsOpenCvDoes() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 8; trial++) {
      Picture picture = leaves(random.nextInt(65, 500), random.nextInt(65, 500), trial);

      assertThat(difference(FixedViews.within(picture, 64), OpenCv.resize(picture, 64, 64)))
          .isLessThan(0.1);
    }
  }

  @Test
  void everyShapeGivesOneSizeAndKeepsWhite() {
    for (int[] size : new int[][] {{16, 16}, {16, 5000}, {9000, 17}, {192, 192}, {193, 191}}) {
      int[] white = new int[size[0] * size[1]];
      Arrays.fill(white, 0xFFFFFF);

      Picture view = FixedViews.overviewAndFragments(Picture.ofRgb(white, size[0], size[1]));

      assertThat(view.pixels())
          .hasSize(2 * FixedViews.HALF * FixedViews.HALF)
          .containsOnly(0xFFFFFF);
    }
  }

  @Test
  void fragmentsAreThePicturesOwnPixels() {
    Picture picture = leaves(1000, 500, 1);

    Picture view = FixedViews.overviewAndFragments(picture);

    assertThat(Pictures.crop(view, 48, FixedViews.HALF, 48, 48).pixels())
        .isEqualTo(Pictures.crop(picture, 378, 74, 48, 48).pixels());
  }
}
