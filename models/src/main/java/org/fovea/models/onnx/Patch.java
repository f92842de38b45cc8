package org.fovea.models.onnx;

/**
 * What a network is shown: a picture, or a part of one.
 *
 * @param rgb red, green and blue of each pixel, row by row
 */
public record Patch(byte[] rgb, int width, int height) {
  public Patch {
    if (width < 1 || height < 1 || rgb.length != 3L * width * height) {
      throw new IllegalArgumentException("the bytes do not fill " + width + "x" + height);
    }
  }

  /** All of a picture whose pixels are 0xRRGGBB. */
  public static Patch of(int[] pixels, int width, int height) {
    return of(pixels, width, 0, 0, width, height);
  }

  /** A window of a picture that is {@code pitch} pixels wide. */
  public static Patch of(int[] pixels, int pitch, int left, int top, int width, int height) {
    byte[] rgb = new byte[3 * width * height];
    for (int y = 0; y < height; y++) {
      int from = (top + y) * pitch + left;
      int to = 3 * y * width;
      for (int x = 0; x < width; x++) {
        int pixel = pixels[from + x];
        rgb[to + 3 * x] = (byte) (pixel >> 16);
        rgb[to + 3 * x + 1] = (byte) (pixel >> 8);
        rgb[to + 3 * x + 2] = (byte) pixel;
      }
    }
    return new Patch(rgb, width, height);
  }
}
