package org.fovea.kernels;

import java.util.Arrays;
import java.util.SplittableRandom;

/** The kinds of picture that kernels get wrong. */
public enum Scene {
  LEAVES,
  NOISE,
  FLAT,
  BLACK,
  /** Blocks of pure black and white. */
  SATURATED,
  RAMP,
  /** One level of noise on a bright ground: the AR matrices straddle the conditioning limit. */
  FAINT;

  public TestPicture picture(int width, int height, long seed) {
    if (this == LEAVES) {
      return TestPicture.leaves(width, height, seed);
    }
    SplittableRandom random = new SplittableRandom(seed);
    int colour = random.nextInt();
    int[] pixels = new int[width * height];
    Arrays.setAll(
        pixels,
        i ->
            switch (this) {
              case FLAT -> colour;
              case SATURATED ->
                  new SplittableRandom(seed + i % width / 3 * 1000L + i / width / 2).nextBoolean()
                      ? -1
                      : 0;
              case RAMP -> 0x010101 * Math.min(255, i % width + 2 * (i / width));
              case FAINT -> 0x010101 * (200 + random.nextInt(4) / 3);
              case NOISE -> random.nextInt();
              default -> 0;
            });
    return new TestPicture(pixels, width, height);
  }
}
