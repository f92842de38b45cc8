package org.fovea.video;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.fovea.Source;
import org.fovea.testkit.Footage;
import org.fovea.testkit.TestData;

/** Generated colour video at 25 frames a second, which can be spoiled and then written on. */
final class Reel {
  static final int WIDTH = 256;
  static final int HEIGHT = 144;

  private static final int SCENE_SIDE = 360;
  private static final int[] SCENE = scene();

  /** Gives a pixel's new colour, as 0xRRGGBB. */
  interface Paint {
    int at(int frame, int x, int y, int colour);
  }

  private final List<int[]> frames = new ArrayList<>();

  private static int[] scene() {
    try {
      return ImageIO.read(TestData.project("samples/1-sharp.png").toFile())
          .getRGB(0, 0, SCENE_SIDE, SCENE_SIDE, null, 0, SCENE_SIDE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The pixel that a frame of the first view's pan would show, by a pixel a frame. */
  static int panned(int frame, int x, int y) {
    return sceneAt(x + frame, y + 170);
  }

  /** The same for any view. */
  static int panned(int view, int frame, int x, int y) {
    return sceneAt(130 * view + x + frame, y + 170 + 150 * view);
  }

  static int blended(int from, int to, double share) {
    return channels(from, (level, shift) -> (int) (level + share * ((to >> shift & 255) - level)));
  }

  private static int sceneAt(int x, int y) {
    return SCENE[mirrored(y) * SCENE_SIDE + mirrored(x)] & 0xFFFFFF;
  }

  private static int mirrored(int place) {
    int folded = Math.floorMod(place, 2 * SCENE_SIDE);
    return Math.min(folded, 2 * SCENE_SIDE - 1 - folded);
  }

  /** Makes each channel from that of a colour; it is told which by its shift. */
  static int channels(int colour, IntBinaryOperator fromLevelAndShift) {
    int result = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int level = fromLevelAndShift.applyAsInt(colour >> shift & 255, shift);
      result |= Math.max(0, Math.min(255, level)) << shift;
    }
    return result;
  }

  static int gained(int colour, double gain) {
    return channels(colour, (level, shift) -> (int) (gain * level));
  }

  /** Adds a pan across one of several views, at this many pixels a frame. */
  Reel pan(int view, int count, int speed) {
    for (int i = 0; i < count; i++) {
      int left = 130 * view + speed * i;
      int[] pixels = new int[WIDTH * HEIGHT];
      Arrays.setAll(pixels, at -> sceneAt(at % WIDTH + left, at / WIDTH + 170 + 150 * view));
      frames.add(pixels);
    }
    return this;
  }

  /** Paints the frames from {@code first} to before {@code stop}. */
  Reel paint(int first, int stop, Paint paint) {
    for (int frame : IntStream.range(first, stop).toArray()) {
      int[] pixels = frames.get(frame);
      Arrays.setAll(pixels, at -> paint.at(frame, at % WIDTH, at / WIDTH, pixels[at]));
    }
    return this;
  }

  /** Draws a subtitle, a logo and a running clock on every frame. */
  Reel overlaid() {
    for (int frame = 0; frame < frames.size(); frame++) {
      int[] pixels = frames.get(frame);
      write(pixels, 50, 122, 16, 1);
      write(pixels, 8, 6, 4, frame);
      fill(pixels, 228, 8, 18, 14, 0xE02020);
    }
    return this;
  }

  /** Makes frames black, but for a line of lettering in the middle. */
  Reel title(int first, int stop) {
    for (int[] pixels : frames.subList(first, stop)) {
      Arrays.fill(pixels, 0);
      write(pixels, 70, 60, 12, 2);
    }
    return this;
  }

  /** Letters of random white strokes, with a black outline. */
  private static void write(int[] pixels, int left, int top, int letters, long text) {
    Random random = new Random(text);
    for (int x = left; x < left + 10 * letters; x += 10) {
      int stem = x + 2 * random.nextInt(3);
      int bar = top + 4 * random.nextInt(3);
      fill(pixels, stem - 1, top - 1, 4, 12, 0);
      fill(pixels, x - 1, bar - 1, 8, 4, 0);
      fill(pixels, stem, top, 2, 10, 0xFFFFFF);
      fill(pixels, x, bar, 6, 2, 0xFFFFFF);
    }
  }

  private static void fill(int[] pixels, int left, int top, int width, int height, int colour) {
    for (int y = top; y < top + height; y++) {
      Arrays.fill(pixels, y * WIDTH + left, y * WIDTH + left + width, colour);
    }
  }

  /** As YUV4MPEG2, in BT.601 at full range. */
  byte[] toBytes() {
    int[][] matrix = {{77, 150, 29, 0}, {-43, -85, 128, 128}, {128, -107, -21, 128}};
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    String header = "YUV4MPEG2 W" + WIDTH + " H" + HEIGHT + " F25:1 Ip C444 XCOLORRANGE=FULL\n";
    bytes.writeBytes(header.getBytes(UTF_8));
    byte[] plane = new byte[WIDTH * HEIGHT];
    for (int[] pixels : frames) {
      bytes.writeBytes("FRAME\n".getBytes(UTF_8));
      for (int[] row : matrix) {
        for (int at = 0; at < plane.length; at++) {
          int rgb = pixels[at];
          int sum = row[0] * (rgb >> 16) + row[1] * (rgb >> 8 & 255) + row[2] * (rgb & 255);
          plane[at] = (byte) Math.min(255, ((sum + 128) >> 8) + row[3]);
        }
        bytes.writeBytes(plane);
      }
    }
    return bytes.toByteArray();
  }

  Source toSource() {
    return Source.of("reel", toBytes());
  }

  /** Encodes it with the ffmpeg program. */
  Path encode(String options, Path file) throws IOException {
    Path plain = Files.write(file.resolveSibling("reel.y4m"), toBytes());
    return Footage.transcode(plain, options + " -pix_fmt yuv420p", file);
  }
}
