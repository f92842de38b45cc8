package org.fovea.video.symptoms;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fovea.Picture;
import org.fovea.kernels.Pending;
import org.fovea.pixels.Pictures;
import org.fovea.stages.Stages;

/**
 * A frame in a few thousand numbers, whatever its size: all that the detectors which compare frames
 * need. The frame is sampled on a fixed grid, and each square of 4×4 samples is a patch.
 *
 * @param samples the green of each sample, which stands in for gray
 * @param colours the mean of each patch, as 0xRRGGBB
 * @param level the mean gray level
 * @param contrast the deviation of the patches' gray levels
 * @param burnt the share of bright samples that have a channel at its limit
 */
@SuppressWarnings("ArrayRecordComponent")
public record Sketch(byte[] samples, int[] colours, double level, double contrast, double burnt) {
  public static final int COLUMNS = 64;
  public static final int ROWS = 36;
  public static final int PATCHES = COLUMNS * ROWS;

  /** Samples along a patch's side. */
  static final int SIDE = 4;

  static final int WIDTH = COLUMNS * SIDE;
  static final int HEIGHT = ROWS * SIDE;

  private static final int LIMIT = 248;
  private static final int BRIGHT = 190;

  public static Sketch of(Picture frame) {
    return ofSamples(
        Pictures.sampled(frame, places(WIDTH, frame.width()), places(HEIGHT, frame.height()))
            .pixels());
  }

  public static Pending<Sketch> of(Stages frame) {
    return frame
        .sampled(places(WIDTH, frame.width()), places(HEIGHT, frame.height()))
        .map(own -> ofSamples(own.pixels()));
  }

  private static int[] places(int count, int length) {
    return IntStream.range(0, count).map(i -> (int) ((i + 0.5) * length / count)).toArray();
  }

  private static Sketch ofSamples(int[] pixels) {
    byte[] samples = new byte[WIDTH * HEIGHT];
    int[] redAndBlue = new int[PATCHES];
    int[] colours = new int[PATCHES];
    int burnt = 0;
    for (int y = 0; y < HEIGHT; y++) {

      int patches = y / SIDE * COLUMNS;
      for (int x = 0; x < WIDTH; x++) {
        int pixel = pixels[y * WIDTH + x];
        int green = pixel >> 8 & 255;
        samples[y * WIDTH + x] = (byte) green;
        redAndBlue[patches + x / SIDE] += pixel & 0xFF00FF;
        colours[patches + x / SIDE] += pixel & 0xFF00;
        if (green >= BRIGHT && Math.max(green, Math.max(pixel >> 16 & 255, pixel & 255)) >= LIMIT) {
          burnt++;
        }
      }
    }
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < PATCHES; i++) {
      colours[i] =
          ((redAndBlue[i] + 0x80008) >> 4 & 0xFF00FF) | ((colours[i] + 0x800) >> 4 & 0xFF00);
      double gray = grayOf(colours[i]);
      sum += gray;
      squares += gray * gray;
    }
    double level = sum / PATCHES;
    return new Sketch(
        samples,
        colours,
        level,
        Math.sqrt(Math.max(0, squares / PATCHES - level * level)),
        (double) burnt / samples.length);
  }

  public double gray(int patch) {
    return grayOf(colours[patch]);
  }

  int[] grays() {
    int[] grays = new int[PATCHES];
    Arrays.setAll(grays, patch -> (int) gray(patch));
    return grays;
  }

  private static double grayOf(int colour) {
    return 0.299 * (colour >> 16 & 255) + 0.587 * (colour >> 8 & 255) + 0.114 * (colour & 255);
  }

  /** How far a patch is from the same one of another frame, in the channel that differs most. */
  public int distance(Sketch other, int patch) {
    return distance(colours[patch], other.colours[patch]);
  }

  static int distance(int a, int b) {
    return Math.max(
        Math.abs((a >> 16 & 255) - (b >> 16 & 255)),
        Math.max(Math.abs((a >> 8 & 255) - (b >> 8 & 255)), Math.abs((a & 255) - (b & 255))));
  }

  /** The mean distance of the patches. */
  public double distance(Sketch other) {
    int sum = 0;
    for (int i = 0; i < PATCHES; i++) {
      sum += distance(other, i);
    }
    return (double) sum / PATCHES;
  }

  /**
   * How alike two frames' layouts are, whatever their brightness: the correlation of their patches,
   * or 0 if either is even. The margins are left out, since bars and overlays outlast a cut.
   */
  public double likeness(Sketch other) {
    double sumA = 0;
    double sumB = 0;
    double squaresA = 0;
    double squaresB = 0;
    double products = 0;
    int count = 0;
    for (int y = ROWS / 6; y < ROWS - ROWS / 5; y++) {
      for (int x = COLUMNS / 8; x < COLUMNS - COLUMNS / 8; x++) {
        double a = gray(y * COLUMNS + x);
        double b = other.gray(y * COLUMNS + x);
        // What is black in both, as the bars beside an upright video are, says nothing.
        if (a + b > 2) {
          sumA += a;
          sumB += b;
          squaresA += a * a;
          squaresB += b * b;
          products += a * b;
          count++;
        }
      }
    }
    double spread = (count * squaresA - sumA * sumA) * (count * squaresB - sumB * sumB);
    return spread < 1 ? 0 : (count * products - sumA * sumB) / Math.sqrt(spread);
  }

  /** The share of colours that two frames have in common, wherever in the frame they are. */
  public double commonColours(Sketch other) {
    int[] surplus = new int[1 << 9];
    for (int i = 0; i < PATCHES; i++) {
      surplus[bin(colours[i])]++;
      surplus[bin(other.colours[i])]--;
    }
    return 1 - Arrays.stream(surplus).map(Math::abs).sum() / (2.0 * PATCHES);
  }

  /** The top three bits of each channel. */
  private static int bin(int colour) {
    return (colour >> 15 & 0700) | (colour >> 10 & 070) | (colour >> 5 & 07);
  }

  /** The share of the patches that are within a few levels of a colour. */
  public double share(int colour, int within) {
    int count = 0;
    for (int patch : colours) {
      count += distance(patch, colour) <= within ? 1 : 0;
    }
    return (double) count / PATCHES;
  }

  /**
   * How far this frame lies outside the range of two others, as a share of that range. In a fade, a
   * dissolve or a wipe from one to the other it is next to 0, and in motion it is not.
   *
   * @param side of the squares of patches that are compared; larger ones forgive a little motion
   */
  public double overshoot(Sketch first, Sketch last, int side) {
    double[] from = first.squares(side);
    double[] own = squares(side);
    double[] to = last.squares(side);
    double outside = 0;
    double range = Double.MIN_NORMAL;
    for (int i = 0; i < own.length; i++) {
      double low = Math.min(from[i], to[i]);
      double high = Math.max(from[i], to[i]);
      outside += Math.max(0, Math.max(own[i] - high, low - own[i]));
      range += high - low;
    }
    return outside / range;
  }

  private double[] squares(int side) {
    double[] sums = new double[PATCHES / (side * side)];
    for (int patch = 0; patch < PATCHES; patch++) {
      sums[patch / COLUMNS / side * (COLUMNS / side) + patch % COLUMNS / side] += gray(patch);
    }
    return sums;
  }
}
