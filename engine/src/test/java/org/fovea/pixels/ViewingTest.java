package org.fovea.pixels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fovea.Fixtures.ENGINE;
import static org.fovea.Fixtures.difference;
import static org.fovea.Fixtures.leaves;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.image.ImageDecoder;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ViewingTest {
  private static final Model NEW = Model.shipped(Metric.FUSED);
  private static final Model OLD = Model.named("fused@ebc45139");
  private static final Picture LARGE = OpenCv.resize(leaves(700, 500, 1), 3601, 2701);
  private static final byte[] JPEG = OpenCv.jpeg(LARGE, 92);

  @ParameterizedTest
  @CsvSource({
    "1920, 1080, 0",
    "3000, 2000, 0",
    "3264, 2448, 1",
    "3840, 2160, 1",
    "8000, 6000, 2",
    "60000, 300, 0"
  })
  void aPictureIsHalvedOnlyWhileAboutAScreenfulIsLeft(int width, int height, int times) {
    assertThat(Viewing.halvings(width, height)).isEqualTo(times);
  }

  @Test
  void itShowsWhatAreaAveragingDoes() {
    assertThat(difference(Viewing.of(LARGE), Pictures.atViewingSize(LARGE))).isLessThan(1.5);
    Picture middling = Pictures.crop(LARGE, 0, 0, 2001, 1403);
    assertThat(difference(Viewing.of(middling), Pictures.atViewingSize(middling))).isLessThan(0.1);
  }

  @Test
  void aLargeJpegIsDecodedAtHalfSizeAndUpright() throws InputException {
    // EXIF with one tag: a quarter turn.
    byte[] exif =
        HexFormat.of()
            .parseHex(
                "ffe10022457869660000"
                    + "4d4d002a000000080001"
                    + "011200030000000100060000"
                    + "00000000");
    byte[] turned =
        ByteBuffer.allocate(JPEG.length + exif.length)
            .put(JPEG, 0, 2)
            .put(exif)
            .put(JPEG, 2, JPEG.length - 2)
            .array();

    Decoded decoded =
        ImageDecoder.decode(Source.of("", turned), SizeGate.upTo(50), Decoded.Need.HALVED);

    assertThat(List.of(decoded.width(), decoded.height())).containsExactly(2701, 3601);
    assertThat(decoded.halved()).contains(decoded.largest());
    Picture expected = Orientation.ofExif(6).apply(OpenCv.resize(LARGE, 1801, 1351));
    assertThat(difference(decoded.largest(), expected)).isLessThan(2.5);
  }

  @Test
  void versionOneKeepsItsPixelsAndNeitherScoreDependsOnTheOther() {
    Source file = Source.of("large", JPEG);
    Source pixels = Source.of("large", ENGINE.decode(file));

    List<Result<Double>> both = ENGINE.score(file, List.of(NEW, OLD));

    assertThat(both).containsExactly(ENGINE.score(file, NEW), ENGINE.score(pixels, OLD));
    assertThat(both).allMatch(result -> result.width() == 3601 && result.height() == 2701);
    assertThat(both.get(0).orThrow()).isCloseTo(ENGINE.score(pixels, NEW).orThrow(), within(1.5));
  }

  @Test
  void barsAreCutBeforeAnyHalving() {
    int[] barred = LARGE.pixels().clone();
    Arrays.fill(barred, 0, 3601 * 400, 0);
    Arrays.fill(barred, barred.length - 3601 * 400, barred.length, 0);
    Source file = Source.of("barred", OpenCv.jpeg(Picture.ofRgb(barred, 3601, 2701), 92));

    assertThat(ENGINE.score(file, NEW))
        .isEqualTo(ENGINE.score(Source.of("barred", ENGINE.decode(file)), NEW));
  }

  @Test
  void aLargeJpegThatIsCutShortOrFlatIsStillRefused() {
    byte[] flat = OpenCv.jpeg(Picture.ofRgb(new int[3601 * 2701], 3601, 2701), 92);

    assertThat(ENGINE.score(flat).status()).isEqualTo(Status.FLAT);
    assertThat(ENGINE.score(Arrays.copyOf(JPEG, JPEG.length - 999)).error()).contains("cut short");
  }
}
