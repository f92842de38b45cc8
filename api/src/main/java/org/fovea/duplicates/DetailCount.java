package org.fovea.duplicates;

/**
 * How much fine detail a picture has left. A lossy codec rounds weak coefficients to zero, so of
 * two copies of one size, the more compressed has less, in whatever format it was saved since.
 */
public final class DetailCount {
  private static final int BLOCK = 8;
  private static final int MOST_BLOCKS = 512;

  /** In gray levels. Rounding to whole levels, and a light JPEG, stay under it. */
  private static final double FAINT = 3;

  private static final double[][] DCT =
      Sketch.table(
          BLOCK,
          BLOCK,
          (wave, x) ->
              Math.cos(Math.PI * wave * (x + 0.5) / BLOCK)
                  * Math.sqrt((wave == 0 ? 1.0 : 2.0) / BLOCK));

  private DetailCount() {}

  /** Counts the AC coefficients that are not faint, in an even sample of JPEG's blocks. */
  public static int of(int[] pixels, int width) {
    int across = width / BLOCK;
    long blocks = (long) across * (pixels.length / width / BLOCK);
    long taken = Math.min(MOST_BLOCKS, blocks);
    int count = 0;
    for (int i = 0; i < taken; i++) {
      // A step within each stretch keeps the sample out of a few columns.
      int block = (int) (i * blocks / taken + 37L * i % (blocks / taken));
      int corner = BLOCK * (block / across * width + block % across);
      double[] waves =
          Sketch.filtered(
              Sketch.table(BLOCK, BLOCK, (y, x) -> luma(pixels[corner + y * width + x])), DCT);
      for (int k = 1; k < waves.length; k++) {
        count += Math.abs(waves[k]) > FAINT ? 1 : 0;
      }
    }
    return count;
  }

  private static double luma(int pixel) {
    return 0.299 * (pixel >> 16 & 255) + 0.587 * (pixel >> 8 & 255) + 0.114 * (pixel & 255);
  }
}
