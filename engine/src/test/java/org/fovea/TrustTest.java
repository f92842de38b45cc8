package org.fovea;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fovea.Fixtures.ENGINE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fovea.faults.Damage;
import org.fovea.faults.Degrader;
import org.fovea.image.ImageDecoder;
import org.fovea.input.InputException;
import org.fovea.pixels.OpenCv;
import org.fovea.testkit.TestData;
import org.fovea.training.Listener;
import org.fovea.training.Sanity;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The common sense of the default model and of its explanations. */
class TrustTest {
  private static final List<Model> DEFAULT = List.of(Model.shipped(Metric.FUSED));

  private static Result<Double> explained(Picture picture, ScoreOptions options) {
    return ENGINE.score(Source.of("", picture), DEFAULT, options.withExplain(true)).get(0);
  }

  private static Set<Cause> causes(Picture picture) {
    return explained(picture, ScoreOptions.defaults()).causes().orElseThrow();
  }

  private static Picture sample() throws InputException {
    return ImageDecoder.decode(
        Source.of(TestData.project("samples/1-sharp.png")), (width, height) -> {});
  }

  @Test
  @Tag("slow")
  void commonSenseHoldsOnUnseenPhotographs() throws IOException {
    Map<String, Sanity.Check> checks;
    try (Stream<Path> files = Files.list(TestData.external("photos"))) {
      checks =
          Sanity.check(ENGINE, files.sorted().toList(), DEFAULT, Listener.LOGGING).stream()
              .collect(Collectors.toMap(Sanity.Check::name, check -> check));
    }

    assertThat(checks.values()).allMatch(Sanity.Check::passed);
    assertThat(checks)
        .containsKeys(
            "lossy-copy-wins", "camera-noise-loses", "thumbnail-wins", "original-faulted");
  }

  @Test
  void clockDoesNotLiftTheFramesOfClip() {
    // The first frames come before the freeze, and differ only by the clock.
    assertThat(opening("freeze-under-clock.mp4")).isCloseTo(opening("clean.mp4"), within(3.0));
  }

  private static double opening(String clip) {
    List<FrameResult> frames = new ArrayList<>();
    Source source = Source.of(TestData.external("cases/video/planted/" + clip));
    ENGINE.screen(source, DEFAULT.get(0), ScreenOptions.defaults(), frames::add);
    return frames.stream()
        .limit(30)
        .flatMapToDouble(frame -> frame.score().stream())
        .average()
        .orElseThrow();
  }

  @Test
  void causesAreNamedOnlyWhenAskedFor() throws InputException {
    Picture scene = sample();

    assertThat(ENGINE.score(Source.of("", scene), DEFAULT.get(0)).causes()).isEmpty();
    for (Damage damage : List.of(Damage.BLUR, Damage.NOISE, Damage.DARKNESS, Damage.COMBING)) {
      Cause cause = damage.cause().orElseThrow();
      assertThat(causes(scene)).doesNotContain(cause);
      assertThat(causes(damage.apply(scene, new SplittableRandom(1)))).contains(cause);
    }
  }

  @Test
  void skyIsPlainAndNotBlurred() throws InputException {
    int[] sky = new int[640 * 480];
    Arrays.setAll(sky, i -> 0x6090D0 + i / 640 / 16 * 0x010101);

    Picture photographed =
        Degrader.jpeg(Degrader.noisy(Picture.ofRgb(sky, 640, 480), 1.5, new Random(1)), 92);

    assertThat(causes(photographed)).containsExactly(Cause.PLAIN);
  }

  @Test
  void aViewChangesNoExplanation() throws InputException {
    for (Picture picture :
        List.of(sample(), Damage.NOISE.apply(sample(), new SplittableRandom(1)))) {
      for (View view : List.of(new View(320, 180), new View(2560, 1440))) {
        assertThat(explained(picture, ScoreOptions.defaults().withView(view)).explanation())
            .isEqualTo(explained(picture, ScoreOptions.defaults()).explanation());
      }
    }
  }

  @Test
  void aCauseIsNamedIfItsStrengthIsOverAHalf() throws InputException {
    Explanation why =
        explained(Damage.BLUR.apply(sample(), new SplittableRandom(1)), ScoreOptions.defaults())
            .explanation()
            .orElseThrow();
    assertThat(why.strengths()).containsOnlyKeys(Cause.values());
    why.strengths()
        .forEach(
            (cause, strength) ->
                assertThat(strength > 0.5).isEqualTo(why.causes().contains(cause)));
    assertThat(why.causes()).contains(Cause.BLURRED);
    assertThat(why.content()).contains(Content.PHOTO);
  }

  @Test
  void aThumbnailIsTinyAndLosesToItsOriginal() throws InputException {
    for (Picture original : List.of(sample(), OpenCv.blur(sample(), 2))) {
      Picture thumbnail = OpenCv.resize(original, 120, 68);
      assertThat(ENGINE.score(thumbnail).orThrow()).isLessThan(ENGINE.score(original).orThrow());
      assertThat(causes(thumbnail)).contains(Cause.TINY);
      assertThat(causes(original)).doesNotContain(Cause.TINY);
    }
  }

  @Test
  void noGatePassesAWreck() throws InputException {
    Picture whole = sample();
    int[] pixels = whole.pixels().clone();
    Arrays.fill(pixels, whole.width() * (whole.height() * 6 / 10), pixels.length, 0x808080);
    Picture cutOff = Picture.ofRgb(pixels, whole.width(), whole.height());
    int[] noise = new Random(1).ints(pixels.length, 0, 1 << 24).toArray();
    for (int y = whole.height() / 4; y < whole.height() * 3 / 4; y++) {
      int start = y * whole.width() + whole.width() / 4;
      System.arraycopy(whole.pixels(), start, noise, start, whole.width() / 2);
    }
    Map.of(
            Cause.CUT_OFF,
            cutOff,
            Cause.NOISY,
            Picture.ofRgb(noise, whole.width(), whole.height()),
            Cause.DARK,
            Degrader.dimmed(whole, 0.06))
        .forEach(
            (cause, wreck) -> {
              assertThat(ENGINE.score(wreck).orThrow()).as("%s", cause).isLessThan(40);
              assertThat(causes(wreck)).contains(cause);
            });
  }
}
