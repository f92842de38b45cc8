package org.fovea.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.fovea.Fixtures;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.testkit.TestData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImageDecoderTest {
  private static Path format(String name) {
    return TestData.project("testkit/formats/" + name);
  }

  @ParameterizedTest
  @CsvSource({
    "alpha.png, over-white.png, 0.01",
    "alpha.webp, over-white.png, 0.01",
    "alpha.tif, over-white.png, 0.5",
    "alpha.heic, over-white.png, 2",
    "alpha.avif, over-white.png, 2",
    "half-clear.gif, half-white.png, 2",
    "half-clear-palette.png, half-white.png, 2",
    "tiled.heic, base.png, 2",
    "ycgco.avif, base.png, 2",
    "base.gif, base.png, 3",
    "base.jp2, base.png, 2",
    "cmyk.jpg, base.png, 2",
    "cmyk.tif, base.png, 1",
    "turned.tif, base.png, 0",
    "turned.webp, base.png, 0",
    "exif-2.jpg, base.png, 2",
    "exif-3.jpg, base.png, 2",
    "exif-4.jpg, base.png, 2",
    "exif-5.jpg, base.png, 2",
    "exif-6.jpg, base.png, 2",
    "exif-7.jpg, base.png, 2",
    "exif-8.jpg, base.png, 2"
  })
  void givesWhatAViewerShows(String file, String twin, double tolerance) throws InputException {
    assertThat(Fixtures.difference(Fixtures.read(format(file)), Fixtures.read(format(twin))))
        .isLessThanOrEqualTo(tolerance);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "base.png",
        "base.gif",
        "base.jp2",
        "exif-6.jpg",
        "alpha.tif",
        "alpha.webp",
        "tiled.heic",
        "alpha.avif"
      })
  void refusesFromTheHeaderAndWhenCutShort(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(format(name));
    assertThatThrownBy(() -> ImageDecoder.decode(Source.of(name, bytes), SizeGate.upTo(0.01)))
        .isInstanceOfSatisfying(
            InputException.class, e -> assertThat(e.status()).isEqualTo(Status.TOO_LARGE));
    for (int length : new int[] {0, 3, 14, 30, bytes.length / 3}) {
      assertThatThrownBy(
              () ->
                  ImageDecoder.decode(
                      Source.of(name, Arrays.copyOf(bytes, length)), SizeGate.upTo(1)))
          .isInstanceOfSatisfying(
              InputException.class, e -> assertThat(e.status()).isEqualTo(Status.UNREADABLE));
    }
  }
}
