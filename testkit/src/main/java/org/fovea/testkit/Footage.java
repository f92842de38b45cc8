package org.fovea.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;

/** Generated gray video at 25 frames a second, as an uncompressed YUV4MPEG2 file. */
public final class Footage {
  public static final int WIDTH = 320;
  public static final int HEIGHT = 176;

  private static final BufferedImage SCENE = scene();

  /** What a stretch of frames shows. */
  public enum Shot {
    /** A pan across a sharp scene. */
    MOVING,
    /** The same picture as the frame before. */
    FROZEN,
    BLACK,
    BLURRED,
    BLOCKY,
    NOISY,
    /** Another view from a fixed camera, which an encoder has made all alike. */
    QUIET,
    /** A smooth gradient that drifts. */
    SKY
  }

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final Random random = new Random(1);
  private final int bars;
  private int[] last = new int[WIDTH * HEIGHT];
  private int frames;

  public Footage() {
    this(0);
  }

  /** Footage with this many black rows above and below. */
  public Footage(int bars) {
    this.bars = bars;
    bytes.writeBytes(
        ("YUV4MPEG2 W" + WIDTH + " H" + (HEIGHT + 2 * bars) + " F25:1 Ip Cmono XCOLORRANGE=FULL\n")
            .getBytes(UTF_8));
  }

  private static BufferedImage scene() {
    try {
      return ImageIO.read(TestData.project("samples/1-sharp.png").toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Footage then(Shot shot, double seconds) {
    for (int i = 0; i < Math.round(25 * seconds); i++, frames++) {
      last =
          IntStream.range(0, last.length).map(at -> level(shot, at % WIDTH, at / WIDTH)).toArray();
      bytes.writeBytes("FRAME\n".getBytes(UTF_8));
      bytes.writeBytes(new byte[bars * WIDTH]);
      Arrays.stream(last).forEach(level -> bytes.write(Math.max(0, Math.min(255, level))));
      bytes.writeBytes(new byte[bars * WIDTH]);
    }
    return this;
  }

  private int level(Shot shot, int x, int y) {
    return switch (shot) {
      case MOVING -> panned(x, y);
      case FROZEN -> last[y * WIDTH + x];
      case BLACK -> 2;
      case BLURRED -> blurred(x, y);
      case BLOCKY -> panned(x & ~7, y & ~7);
      case NOISY -> panned(x, y) + (int) (20 * random.nextGaussian());
      case QUIET -> SCENE.getRGB(x + 300, y) >> 8 & 255;
      case SKY -> 120 + (y + frames) / 4 + x / 16;
    };
  }

  private int blurred(int x, int y) {
    int sum = 0;
    for (int i = 0; i < 81; i++) {
      sum += panned(x + i % 9 - 4, y + i / 9 - 4);
    }
    return sum / 81;
  }

  private int panned(int x, int y) {
    return SCENE.getRGB(x + 8 + Math.abs(frames % 500 - 250), y + 170) >> 8 & 255;
  }

  public byte[] toBytes() {
    return bytes.toByteArray();
  }

  public Path saveAs(Path file) throws IOException {
    return Files.write(file, toBytes());
  }

  /** Runs the ffmpeg program on a video; without it the test is skipped. */
  public static Path transcode(Path from, String options, Path to) throws IOException {
    Run.checked(
        TestData.program("ffmpeg"), "-v", "error", "-i", from, List.of(options.split(" ")), to);
    return to;
  }
}
