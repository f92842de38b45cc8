package org.fovea.kernels;

/** A weighted sum of red, green and blue. The weights are exact in binary. */
public enum Channel {
  RED(1, 0, 0),
  GREEN(0, 1, 0),
  BLUE(0, 0, 1),
  RED_GREEN(1, -1, 0),
  YELLOW_BLUE(0.5f, 0.5f, -1);

  public final float red;
  public final float green;
  public final float blue;

  Channel(float red, float green, float blue) {
    this.red = red;
    this.green = green;
    this.blue = blue;
  }

  /** This channel of 0xRRGGBB. */
  public float of(int pixel) {
    return red * (pixel >> 16 & 255) + green * (pixel >> 8 & 255) + blue * (pixel & 255);
  }
}
