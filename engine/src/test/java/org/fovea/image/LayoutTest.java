package org.fovea.image;

import static java.awt.image.BufferedImage.TYPE_3BYTE_BGR;
import static java.awt.image.BufferedImage.TYPE_BYTE_BINARY;
import static java.awt.image.BufferedImage.TYPE_BYTE_INDEXED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.fovea.image.Decoding.assertNamed;
import static org.fovea.image.Decoding.assertSame;
import static org.fovea.image.Decoding.base;
import static org.fovea.image.Decoding.compressed;
import static org.fovea.image.Decoding.decode;
import static org.fovea.image.Decoding.image;
import static org.fovea.image.Decoding.picture;
import static org.fovea.image.Decoding.refusal;
import static org.fovea.image.Decoding.written;

import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToLongBiFunction;
import javax.imageio.ImageWriteParam;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fovea.Fixtures;
import org.fovea.Picture;
import org.fovea.pixels.OpenCv;
import org.fovea.pixels.Pictures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every legal layout gives its own pixels, or is refused with its feature named. */
class LayoutTest {
  static final List<Function<Random, Written>> WRITERS =
      List.of(TiffWriter::random, PngWriter::random, BitmapWriter::bmp, BitmapWriter::pnm);

  @Property(tries = 400, seed = "14")
  void randomLayoutsGiveTheSamePixels(@ForAll long seed) {
    for (Function<Random, Written> writer : WRITERS) {
      Written written = writer.apply(new Random(seed));
      Picture picture = decode(written.file());
      assertThat(picture.width()).as(written.layout()).isEqualTo(written.shown().width());
      assertThat(Arrays.mismatch(Decoding.rgb(picture), Decoding.rgb(written.shown())))
          .as(written.layout())
          .isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "tiff, LZW, " + TYPE_3BYTE_BGR + ", 0",
    "tiff, PackBits, " + TYPE_3BYTE_BGR + ", 0",
    "tiff, ZLib, " + TYPE_3BYTE_BGR + ", 0",
    "tiff, JPEG, " + TYPE_3BYTE_BGR + ", 6",
    "tiff, CCITT T.6, " + TYPE_BYTE_BINARY + ", 0",
    "bmp, BI_RLE8, " + TYPE_BYTE_INDEXED + ", 0",
    "gif, LZW, " + TYPE_BYTE_INDEXED + ", 0"
  })
  void readsAnotherProgramsFiles(String format, String compression, int type, double tolerance) {
    BufferedImage image = image(base(), type);
    for (boolean pieces : new boolean[] {false, true}) {
      byte[] file =
          written(
              image,
              format,
              compressed(compression)
                  .andThen(
                      param -> {
                        if (pieces && param.canWriteTiles()) {
                          param.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
                          param.setTiling(64, 32, 0, 0);
                        } else if (pieces && param.canWriteProgressive()) {
                          param.setProgressiveMode(ImageWriteParam.MODE_DEFAULT);
                        }
                      }));
      assertThat(Fixtures.difference(decode(file), picture(image))).isLessThanOrEqualTo(tolerance);
    }
  }

  /** Each pair of rows has a white and a black run of one length, so that every code is used. */
  @ParameterizedTest
  @CsvSource({"CCITT RLE", "CCITT T.4", "CCITT T.6"})
  void readsFaxPagesAndNoticesTheirDamage(String compression) {
    Random random = new Random(14);
    BufferedImage page = new BufferedImage(5400, 260, TYPE_BYTE_BINARY);
    for (int y = 0; y < page.getHeight(); y++) {
      int run = y < 130 ? y / 2 : (y - 128) / 2 * 41 + random.nextInt(2);
      for (int x = 0; x < page.getWidth(); x++) {
        boolean white =
            x < 2 * run ? x < run == (y % 2 == 0) : x % 900 < 40 && random.nextBoolean();
        page.getRaster().setSample(x, y, 0, white ? 1 : 0);
      }
    }
    byte[] file = written(page, "tiff", compressed(compression));
    assertSame(decode(file), picture(page));
    Arrays.fill(file, file.length / 2, file.length / 2 + 40, (byte) 0);
    assertThat(refusal(file)).contains("damaged");
  }

  @Test
  void lumaAndChromaMayBeSharedOrNot() {
    ToLongBiFunction<Integer, Integer> pure = (pixel, band) -> new int[] {76, 85, 255}[band];
    assertThat(Decoding.rgb(decode(new TiffWriter().with(262, 6).with(530, 1, 1).write(pure))))
        .containsOnly(0xFE0000);
    // Groups of two lumas and their chroma, over the start of the same bytes.
    ToLongBiFunction<Integer, Integer> pairs =
        (pixel, band) -> new int[] {16, 235, 128, 128}[(3 * pixel + band) % 4];
    byte[] shared =
        new TiffWriter()
            .with(262, 6)
            .with(530, 2, 1)
            .with(532, 16, 235, 128, 240, 128, 240)
            .write(pairs);
    assertSame(decode(shared), Written.picture(i -> i % Written.WIDTH % 2 * 0xFFFFFF, false));
  }

  @ParameterizedTest
  @CsvSource({
    "8, 255, 0, 0, FFFFFF",
    "16, 35579, 20686, 17892, FF0000",
    "16, 19378, 17484, 36856, 0000FF"
  })
  void labIsShownAsSrgb(int bits, int lightness, int a, int b, String rgb) {
    TiffWriter tiff = new TiffWriter().with(262, 8);
    tiff.bits = bits;
    Picture shown = decode(tiff.write((pixel, band) -> new int[] {lightness, a, b}[band]));
    assertThat(Fixtures.difference(shown, Written.picture(i -> Integer.parseInt(rgb, 16), false)))
        .isLessThan(1);
  }

  @Test
  void oldStyleJpegIsReadOnlyWhereItIsOneWholeJpeg() {
    byte[] jpeg = OpenCv.jpeg(Written.SCENE, 90);
    int start = new TiffWriter().with(259, 6).with(513, 1).scene().length;
    byte[] tiff = new TiffWriter().with(259, 6).with(513, start).scene();
    assertSame(decode(Decoding.join(tiff, jpeg)), decode(jpeg));
    assertNamed(new TiffWriter().with(259, 6).scene(), "old-style JPEG");
  }

  @Test
  void theCanvasThatAGifLeavesUncoveredIsWhite() {
    BufferedImage image = image(Written.SCENE, TYPE_BYTE_INDEXED);
    byte[] gif = written(image, "gif", param -> {});
    int frame = Decoding.indexOf(gif, ",\0\0\0\0" + (char) Written.WIDTH);
    ByteBuffer.wrap(gif)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putChar(6, (char) 60)
        .putChar(8, (char) 50)
        .putChar(frame + 1, (char) 9)
        .putChar(frame + 3, (char) 4);

    Picture shown = decode(gif);

    assertThat(shown.pixels()).hasSize(60 * 50);
    assertSame(Pictures.crop(shown, 9, 4, Written.WIDTH, Written.HEIGHT), picture(image));
    assertThat(Decoding.rgb(Pictures.crop(shown, 0, 0, 9, 50))).containsOnly(0xFFFFFF);
    assertThat(Decoding.rgb(Pictures.crop(shown, 0, 33, 60, 17))).containsOnly(0xFFFFFF);
  }

  @ParameterizedTest
  @CsvSource({
    "259, 50000, Zstandard",
    "259, 34925, LZMA",
    "259, 34713, camera raw",
    "262, 32803, camera raw",
    "262, 9, Lab",
    "339, 6, complex",
    "32997, 4, volume",
    "50706, 1, DNG"
  })
  void aTiffFeatureThatIsNotReadIsNamed(int tag, int value, String feature) {
    assertNamed(new TiffWriter().with(tag, value).scene(), feature);
  }

  @Test
  void numbersInAnUnknownRangeAreRefusedUnlessTagsGiveIt() {
    TiffWriter tiff = new TiffWriter().with(339, 3);
    tiff.bits = 32;
    Function<TiffWriter, byte[]> floats =
        writer ->
            writer.write((pixel, band) -> Float.floatToIntBits(Written.sample(pixel, band, 255)));
    assertNamed(floats.apply(tiff), "floating-point samples from");
    assertSame(decode(floats.apply(tiff.with(340, 0).with(341, 255))), Written.SCENE);

    TiffWriter integers = new TiffWriter().with(339, 2);
    integers.bits = 32;
    assertNamed(
        integers.write((pixel, band) -> Written.sample(pixel, band, 255)), "32-bit integer");
  }

  @Test
  void aMaximumThatTheSamplesExceedIsIgnored() {
    TiffWriter tiff = new TiffWriter().with(281, 255);
    tiff.bits = 16;
    assertSame(decode(tiff.scene()), Written.SCENE);
  }

  @Test
  void aTiffsThumbnailIsPassedOver() {
    byte[] file = new TiffWriter().scene();
    ByteBuffer main = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer thumbnail =
        ByteBuffer.allocate(2 + 4 * 12 + 4).order(ByteOrder.LITTLE_ENDIAN).putChar((char) 4);
    for (int[] field : new int[][] {{254, 1}, {256, 8}, {257, 8}, {273, 16}}) {
      thumbnail.putChar((char) field[0]).putChar((char) 4).putInt(1).putInt(field[1]);
    }
    thumbnail.putInt(main.getInt(4));
    main.putInt(4, file.length);
    assertSame(decode(Decoding.join(file, thumbnail.array())), Written.SCENE);
  }

  @ParameterizedTest
  @CsvSource({"5", "8", "32773"})
  void aDamagedStripIsNotPassedOver(int compression) {
    TiffWriter tiff = new TiffWriter();
    tiff.compression = compression;
    byte[] file = tiff.scene();
    Arrays.fill(file, 600, 1200, (byte) (compression == 32773 ? 0x80 : 0xFF));
    assertThat(refusal(file)).contains("TIFF data is damaged");
  }

  @Test
  void otherKindsOfFileAreNamed() {
    Map.ofEntries(
            Map.entry("\u00FF\n", "JPEG XL"),
            Map.entry("\0\0\0\fJXL \r\n", "JPEG XL"),
            Map.entry("8BPS\0\1", "Photoshop"),
            Map.entry("II*\0\20\0\0\0CR\2\0", "camera raw"),
            Map.entry("\0\0\0\30ftypcrx ", "camera raw"),
            Map.entry("FUJIFILMCCD-RAW", "camera raw"),
            Map.entry("IIRO\b\0\0\0", "camera raw"),
            Map.entry("%PDF-1.7", "PDF"),
            Map.entry("<?xml version=\"1.0\"?><svg>", "SVG"),
            Map.entry("\0\0\0\30ftypisom", "fovea screen"),
            Map.entry("\u001AE\u00DF\u00A3", "fovea screen"),
            Map.entry("RIFF1234AVI LIST", "fovea screen"))
        .forEach((start, kind) -> assertNamed(Arrays.copyOf(Decoding.latin(start), 600), kind));
  }
}
