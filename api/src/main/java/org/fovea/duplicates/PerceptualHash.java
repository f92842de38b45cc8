package org.fovea.duplicates;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.function.IntUnaryOperator;

/**
 * What stays of a picture when it is resized, compressed, blurred or slightly cropped. It has 128
 * bits that differ little between copies, to find them by; its mean colour and a {@link Sketch}, to
 * confirm a match; and its {@link DetailCount}, to tell the copies apart.
 */
public final class PerceptualHash {
  /** A picture is first brought to a square of this side. */
  public static final int SIDE = 64;

  static final int BITS = 128;

  private static final int COLOUR = BITS / Byte.SIZE;
  private static final int SKETCH = COLOUR + 3;
  private static final int DETAIL = SKETCH + Sketch.BYTES;
  private static final int BYTES = DETAIL + Character.BYTES;

  /** In half cycles across the picture. A crop of a twentieth upsets the higher ones. */
  private static final double HIGHEST_FREQUENCY = 6.5;

  /** Cosines under a window, so that the edges, which a crop takes, count least. */
  private static final double[][] COSINES =
      Sketch.table(
          (int) HIGHEST_FREQUENCY + 1,
          SIDE,
          (wave, x) ->
              Math.cos(Math.PI * wave * (x + 0.5) / SIDE)
                  * Math.pow(Math.sin(Math.PI * (x + 0.5) / SIDE), 0.7));

  /**
   * Each bit tells the side of one of these planes: Charikar, "Similarity Estimation Techniques
   * from Rounding Algorithms". Stored hashes depend on them, and Java fixes what Random gives.
   */
  private static final double[][] PLANES = planes();

  /** In levels. Crops of a twentieth stay within these in 99% of web pictures. */
  private static final int MOST_TINT = 14;

  private static final int MOST_LIGHT = 24;

  /**
   * How well the sketches of copies correlate. Tuned on planted copies of web pictures and screens.
   */
  private static final double WHOLE_MATCH = 0.98;

  private static final double CROPPED_MATCH = 0.92;

  /** The most bits in which copies differ that are not cropped. */
  private static final int WHOLE_BITS = 12;

  private final byte[] bytes;

  private PerceptualHash(byte[] bytes) {
    this.bytes = bytes;
  }

  private static double[][] planes() {
    Random random = new Random(1);
    return Sketch.table(
        BITS, COSINES.length * COSINES.length, (bit, wave) -> random.nextGaussian());
  }

  /** Of a square of {@link #SIDE} pixels, each as 0xRRGGBB, and the whole picture's detail. */
  public static PerceptualHash of(int[] pixels, int detail) {
    double[][] gray =
        Sketch.table(
            SIDE,
            SIDE,
            (y, x) -> {
              int pixel = pixels[y * SIDE + x];
              return ((pixel >> 16 & 255) + 2 * (pixel >> 8 & 255) + (pixel & 255)) / 4.0;
            });
    double[] waves = waves(gray);
    byte[] bytes = new byte[BYTES];
    for (int bit = 0; bit < BITS; bit++) {
      double side = 0;
      for (int i = 0; i < waves.length; i++) {
        side += PLANES[bit][i] * waves[i];
      }
      bytes[bit / Byte.SIZE] |= (byte) (side > 0 ? 1 << bit % Byte.SIZE : 0);
    }
    for (int channel = 0; channel < 3; channel++) {
      int shift = 16 - 8 * channel;
      bytes[COLOUR + channel] =
          (byte) (Arrays.stream(pixels).map(pixel -> pixel >> shift & 255).sum() / pixels.length);
    }
    Sketch.of(gray).write(bytes, SKETCH);
    ByteBuffer.wrap(bytes).putChar(DETAIL, (char) detail);
    return new PerceptualHash(bytes);
  }

  /** The low frequencies, evened out so that no few of them decide. */
  private static double[] waves(double[][] gray) {
    double[] waves = Sketch.filtered(gray, COSINES);
    double[] sums = Arrays.stream(COSINES).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
    double mean = waves[0] / (sums[0] * sums[0]);
    for (int i = 0; i < waves.length; i++) {
      int down = i / sums.length;
      int across = i % sums.length;
      double frequency = Math.hypot(down, across);
      double wave = waves[i] - mean * sums[down] * sums[across];
      waves[i] =
          frequency > HIGHEST_FREQUENCY
              ? 0
              : Math.copySign(Math.pow(frequency * Math.abs(wave), 0.6), wave);
    }
    return waves;
  }

  /** Throws {@link IllegalArgumentException} if it is not what {@link #toString} gives. */
  public static PerceptualHash parse(String hex) {
    if (hex.length() != 2 * BYTES) {
      throw new IllegalArgumentException("its hash is not one of Fovea's");
    }
    return new PerceptualHash(HexFormat.of().parseHex(hex));
  }

  public int detail() {
    return ByteBuffer.wrap(bytes).getChar(DETAIL);
  }

  /** The first or the second 64 of its bits. */
  long word(int which) {
    return ByteBuffer.wrap(bytes).getLong(Long.BYTES * which);
  }

  /** Whether the two have one colour and one sketch. */
  boolean matches(PerceptualHash other, boolean mayBeCropped) {
    IntUnaryOperator gap =
        channel -> (bytes[COLOUR + channel] & 255) - (other.bytes[COLOUR + channel] & 255);
    int green = gap.applyAsInt(1);
    if (Math.abs(green) > MOST_LIGHT
        || Math.abs(gap.applyAsInt(0) - green) > MOST_TINT
        || Math.abs(gap.applyAsInt(2) - green) > MOST_TINT) {
      return false;
    }
    Sketch own = Sketch.read(bytes, SKETCH);
    Sketch twin = Sketch.read(other.bytes, SKETCH);
    int bits = Long.bitCount(word(0) ^ other.word(0)) + Long.bitCount(word(1) ^ other.word(1));
    return (bits <= WHOLE_BITS && own.likeness(twin) >= WHOLE_MATCH)
        || (mayBeCropped && own.matchesCropped(twin, CROPPED_MATCH));
  }

  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes);
  }
}
