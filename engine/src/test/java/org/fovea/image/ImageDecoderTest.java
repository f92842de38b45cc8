package org.fovea.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fovea.Fixtures;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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

  @Property(tries = 150, seed = "1")
  void damageGivesAPictureOrAStatus(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    List<String> names =
        List.of(
            "base.png",
            "base.gif",
            "base.jp2",
            "exif-6.jpg",
            "alpha.tif",
            "turned.webp",
            "tiled.heic",
            "alpha.avif");
    byte[] bytes = Files.readAllBytes(format(names.get(random.nextInt(names.size()))));
    for (int i = 0; i < 3; i++) {
      bytes[random.nextInt(random.nextBoolean() ? 300 : bytes.length)] = (byte) random.nextInt();
    }
    try {
      assertThat(ImageDecoder.decode(Source.of("", bytes), SizeGate.upTo(1)).pixels()).isNotEmpty();
    } catch (InputException e) {
      assertThat(e.status()).isIn(Status.UNREADABLE, Status.TOO_LARGE);
    }
  }

  @Test
  void aHeifTileWithNoPlaceInTheFileIsUnreadable() throws IOException {
    byte[] bytes = Files.readAllBytes(format("tiled.heic"));
    int firstId = new String(bytes, ISO_8859_1).indexOf("iloc") + 12;
    bytes[firstId] = 9;
    assertThatThrownBy(() -> ImageDecoder.decode(Source.of("", bytes), SizeGate.upTo(1)))
        .hasMessageContaining("HEIF header is damaged");
  }

  @Test
  void walksInOrderPastHiddenFilesStrangersAndLoops(@TempDir Path root) throws IOException {
    for (String name :
        List.of("b, c.PNG", "a/写真.jpg", "a/no-extension", ".hidden.png", ".git/x.png")) {
      Files.createDirectories(root.resolve(name).getParent());
      Files.copy(format("base.png"), root.resolve(name));
    }
    Files.writeString(root.resolve("notes.txt"), "BM is how this starts");
    Files.createSymbolicLink(root.resolve("a/loop"), root);
    Files.createSymbolicLink(root.resolve("self"), root.resolve("self"));
    Files.createSymbolicLink(root.resolve("gone.png"), root.resolve("nowhere"));

    assertThat(Source.images(List.of(root)))
        .extracting(source -> root.relativize(Path.of(source.name())).toString())
        .containsExactly("a/no-extension", "a/写真.jpg", "b, c.PNG", "gone.png");
  }
}
