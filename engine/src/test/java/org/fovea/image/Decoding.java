package org.fovea.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.fovea.Picture;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.testkit.TestData;

/** What the tests of the decoders share. */
public final class Decoding {
  private Decoding() {}

  public static byte[] fixture(String name) {
    try {
      return Files.readAllBytes(TestData.project("testkit/formats/" + name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Picture decode(byte[] bytes) {
    try {
      return ImageDecoder.decode(Source.of("", bytes), SizeGate.upTo(4));
    } catch (InputException e) {
      throw new AssertionError(e.getMessage(), e);
    }
  }

  static boolean decodes(byte[] bytes) {
    try {
      ImageDecoder.decode(Source.of("", bytes), SizeGate.upTo(4));
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  /** The picture that the fixtures were made from. */
  static Picture base() {
    return decode(fixture("base.png"));
  }

  /** Why the file is unreadable. */
  static String refusal(byte[] bytes) {
    InputException e =
        assertThrows(
            InputException.class,
            () -> ImageDecoder.decode(Source.of("", bytes), SizeGate.upTo(4)));
    assertThat(e.status()).isEqualTo(Status.UNREADABLE);
    return e.getMessage();
  }

  static void assertNamed(byte[] bytes, String feature) {
    assertThat(refusal(bytes)).contains(feature).doesNotContain("damaged", "cut short");
  }

  static int[] rgb(Picture picture) {
    return Arrays.stream(picture.pixels()).map(pixel -> pixel & 0xFFFFFF).toArray();
  }

  static void assertSame(Picture actual, Picture expected) {
    assertThat(actual.width()).isEqualTo(expected.width());
    assertThat(Arrays.mismatch(rgb(actual), rgb(expected))).as("first wrong pixel").isEqualTo(-1);
  }

  /** Channel 0 is red. */
  static int channel(int pixel, int channel) {
    return pixel >> (16 - 8 * channel) & 255;
  }

  @SafeVarargs
  static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  public static byte[] latin(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  public static int indexOf(byte[] bytes, String text) {
    return new String(bytes, StandardCharsets.ISO_8859_1).indexOf(text);
  }

  public static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    List.of(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  /** The bytes with {@code removed} of them at this place replaced by others. */
  static byte[] spliced(byte[] bytes, int at, int removed, byte[] inserted) {
    return join(
        Arrays.copyOf(bytes, at), inserted, Arrays.copyOfRange(bytes, at + removed, bytes.length));
  }

  /** Samples of any depth, highest bit first, filled up to a whole byte. */
  static byte[] packed(long[] samples, int bits) {
    byte[] bytes = new byte[(samples.length * bits + 7) / 8];
    for (int bit = 0; bit < samples.length * bits; bit++) {
      bytes[bit / 8] |=
          (byte) ((samples[bit / bits] >>> (bits - 1 - bit % bits) & 1) << (7 - bit % 8));
    }
    return bytes;
  }

  static BufferedImage image(Picture picture, int type) {
    BufferedImage image = new BufferedImage(picture.width(), picture.height(), type);
    image.setRGB(
        0,
        0,
        picture.width(),
        picture.height(),
        Arrays.stream(picture.pixels()).map(pixel -> pixel | 0xFF000000).toArray(),
        0,
        picture.width());
    return image;
  }

  static Picture picture(BufferedImage image) {
    int width = image.getWidth();
    return Picture.ofRgb(
        image.getRGB(0, 0, width, image.getHeight(), null, 0, width), width, image.getHeight());
  }

  /** A file from the JDK's encoders, which share no code with the decoders under test. */
  static byte[] written(BufferedImage image, String format, Consumer<ImageWriteParam> settings) {
    ImageWriter writer = ImageIO.getImageWritersByFormatName(format).next();
    ImageWriteParam param = writer.getDefaultWriteParam();
    settings.accept(param);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), param);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }

  static Consumer<ImageWriteParam> compressed(String type) {
    return param -> {
      param.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      param.setCompressionType(type);
    };
  }
}
