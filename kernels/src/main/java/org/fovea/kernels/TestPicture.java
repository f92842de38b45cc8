package org.fovea.kernels;

import java.util.SplittableRandom;

/** Generated pixels for checks and benchmarks, as 0xRRGGBB. */
public record TestPicture(int[] pixels, int width, int height) {
  /**
   * A "dead leaves" picture: overlapping shaded discs of all sizes, with a little grain. It has a
   * photograph's mix of edges and smooth areas.
   */
  public static TestPicture leaves(int width, int height, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] pixels = new int[width * height];
    int discs = 4 + width * height / 400;
    for (int disc = 0; disc < discs; disc++) {
      int radius = (int) (3 + Math.max(width, height) * 1.5 / StrictMath.pow(1 + disc, 0.6));
      int centreX = disc == 0 ? width / 2 : random.nextInt(width);
      int centreY = disc == 0 ? height / 2 : random.nextInt(height);
      int red = random.nextInt(30, 220);
      int green = (red + random.nextInt(30, 220)) / 2;
      int blue = (green + random.nextInt(20, 160)) / 2;
      for (int y = Math.max(0, centreY - radius); y < Math.min(height, centreY + radius); y++) {
        int reach =
            (int) Math.sqrt((double) radius * radius - (double) (y - centreY) * (y - centreY));
        for (int x = Math.max(0, centreX - reach); x < Math.min(width, centreX + reach); x++) {
          int shade = (x - centreX + y - centreY) * 12 / radius + random.nextInt(3);
          pixels[y * width + x] = (red + shade) << 16 | (green + shade) << 8 | (blue + shade);
        }
      }
    }
    return new TestPicture(pixels, width, height);
  }
}
