package org.fovea.kernels;

/**
 * From YUV to RGB, in factors with 16 fractional bits.
 *
 * @param black the luma that is black
 * @param neutral the chroma that is gray
 */
public record YuvMatrix(
    int black, int neutral, int luma, int redFromV, int greenFromU, int greenFromV, int blueFromU) {
  /** As libjpeg rounds them. */
  public static final YuvMatrix JPEG = new YuvMatrix(0, 128, 65536, 91881, -22554, -46802, 116130);

  /** By the weights of red and blue in luma, for samples of so many bits. */
  public static YuvMatrix of(double red, double blue, boolean fullRange, int depth) {
    int level = 1 << (depth - 8);
    double luma = 255.0 * 65536 / (fullRange ? 256 * level - 1 : 219 * level);
    double chroma = fullRange ? luma : luma * 219 / 224;
    double toRed = chroma * (2 - 2 * red);
    double toBlue = chroma * (2 - 2 * blue);
    double green = 1 - red - blue;
    return new YuvMatrix(
        fullRange ? 0 : 16 * level,
        128 * level,
        (int) Math.round(luma),
        (int) Math.round(toRed),
        (int) Math.round(-toBlue * blue / green),
        (int) Math.round(-toRed * red / green),
        (int) Math.round(toBlue));
  }

  /** Whether a sample has two bytes. */
  public boolean isDeep() {
    return neutral > 128;
  }
}
