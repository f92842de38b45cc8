package org.fovea.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.fovea.Source;
import org.fovea.Walk;
import org.fovea.ffmpeg.Demuxer;
import org.fovea.ffmpeg.MediaInput;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.pixels.OpenCv;
import org.fovea.pixels.Pictures;
import org.fovea.testkit.Run;
import org.fovea.testkit.TestData;
import org.fovea.walk.Shards;
import org.junit.jupiter.api.Test;

/**
 * Truncates and changes the test files at random, in a JVM of its own with a small heap. A crash,
 * an exception, a hang or a word from any library on standard error fails the test.
 */
class FuzzTest {
  private static final int TRIES = 8000;

  @Test
  void damageGivesAPictureOrAStatusInSilence() throws IOException {
    Run run =
        Run.of(
            Map.of("OPENCV_LOG_LEVEL", "WARNING"),
            Run.java(
                "-Xmx160m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dfovea.root=" + TestData.project("")),
            FuzzTest.class.getName(),
            14,
            TRIES);
    assertThat(run.err()).isEmpty();
    assertThat(run.exitCode()).as(run.out()).isZero();
    assertThat(Integer.parseInt(run.out().strip()))
        .as("refused")
        .isBetween(TRIES / 3, TRIES * 9 / 10);
  }

  /** Takes a seed and a number of tries, and prints how many inputs were refused. */
  public static void main(String[] arguments) throws IOException {
    Random random = new Random(Long.parseLong(arguments[0]));
    List<byte[]> images = images(random);
    Map<String, byte[]> members =
        Map.of(
            "a.png",
            Decoding.fixture("half-white.png"),
            "long/".repeat(30) + "b.jpg",
            Decoding.fixture("exif-6.jpg"));
    List<byte[]> shards = Stream.of(Shards.values()).map(kind -> kind.of(members)).toList();
    int refused = 0;
    for (int i = Integer.parseInt(arguments[1]); i > 0; i--) {
      boolean shard = i % 10 == 0;
      List<byte[]> files = shard ? shards : images;
      byte[] bytes = damaged(files.get(random.nextInt(files.size())), random);
      boolean whole = true;
      for (Source source :
          shard ? Walk.shard("", new ByteArrayInputStream(bytes)) : List.of(Source.of("", bytes))) {
        try {
          ImageDecoder.decode(source, SizeGate.upTo(1));
        } catch (InputException e) {
          whole = false;
        }
      }
      if (ImageFormat.of(bytes).equals(Optional.of(ImageFormat.HEIF))) {
        openAsVideo(bytes);
      }
      refused += whole ? 0 : 1;
    }
    System.out.println(refused);
  }

  /** As "screen" does, which hands FFmpeg the whole file. */
  private static boolean openAsVideo(byte[] bytes) {
    try (Demuxer demuxer = Demuxer.open(MediaInput.of(Source.of("", bytes)))) {
      return demuxer.read();
    } catch (InputException e) {
      return false;
    }
  }

  private static List<byte[]> images(Random random) throws IOException {
    List<byte[]> images = new ArrayList<>();
    try (Stream<Path> fixtures = Files.list(TestData.project("testkit/formats"))) {
      fixtures
          .sorted()
          .forEach(file -> images.add(Decoding.fixture(file.getFileName().toString())));
    }
    for (int i = 0; i < 15; i++) {
      LayoutTest.WRITERS.forEach(writer -> images.add(writer.apply(random).file()));
      images.add(TiffWriter.random(random).file());
      images.add(JpegTest.random(random, i < 12 ? 120 : 640));
    }
    images.add(HeifTest.derived());
    images.add(ColourTest.tagged(Decoding.fixture("exif-6.jpg"), ColourTest.WIDE));
    images.add(ColourTest.tagged(Decoding.fixture("cmyk.jpg"), ColourTest.press()));
    images.add(
        Decoding.written(
            Decoding.image(Written.SCENE, BufferedImage.TYPE_3BYTE_BGR),
            "tiff",
            Decoding.compressed("JPEG")));
    for (String fax : List.of("CCITT RLE", "CCITT T.4", "CCITT T.6")) {
      images.add(
          Decoding.written(
              Decoding.image(Written.SCENE, BufferedImage.TYPE_BYTE_BINARY),
              "tiff",
              Decoding.compressed(fax)));
    }
    images.add(new TiffWriter().with(262, 6).scene());
    images.add(new TiffWriter().with(262, 8).scene());
    images.add(OpenCv.jpeg(Pictures.crop(JpegTest.LEAVES, 0, 0, 320, 240), 98));
    return images;
  }

  /** Headers are at the start or the end, and so get most of the changes. */
  private static byte[] damaged(byte[] file, Random random) {
    if (random.nextInt(4) == 0) {
      return Arrays.copyOf(file, random.nextInt(file.length));
    }
    byte[] bytes = file.clone();
    for (int n = 1 + random.nextInt(4); n > 0; n--) {
      int depth =
          random.nextInt(Math.min(bytes.length, Decoding.pick(random, 64, 400, bytes.length)));
      bytes[random.nextInt(3) == 0 ? bytes.length - 1 - depth : depth] =
          Decoding.pick(random, 0, 1, 127, 255, random.nextInt(), random.nextInt()).byteValue();
    }
    if (Decoding.indexOf(file, "PNG") == 1 && random.nextBoolean()) {
      mendChecksums(ByteBuffer.wrap(file), ByteBuffer.wrap(bytes));
    }
    return bytes;
  }

  /** A wrong checksum would otherwise keep every change from the rest of the PNG decoder. */
  private static void mendChecksums(ByteBuffer whole, ByteBuffer changed) {
    for (int at = 8; at + 12 <= whole.limit(); at += 12 + whole.getInt(at)) {
      CRC32 sum = new CRC32();
      sum.update(changed.slice(at + 4, whole.getInt(at) + 4));
      changed.putInt(at + 8 + whole.getInt(at), (int) sum.getValue());
    }
  }
}
