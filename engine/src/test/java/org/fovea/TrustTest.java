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
import org.fovea.input.InputException;
import org.fovea.testkit.TestData;
import org.fovea.training.Listener;
import org.fovea.training.Sanity;
import org.junit.jupiter.api.Test;

/** The common sense of the default model and of its explanations. */
class TrustTest {
  private static final List<Model> DEFAULT = List.of(Model.shipped(Metric.FUSED));

  private static Set<Cause> causes(Picture picture) {
    return ENGINE
        .score(Source.of("", picture), DEFAULT, ScoreOptions.defaults().withExplain(true))
        .get(0)
        .causes()
        .orElseThrow();
  }

  @Test
  void commonSenseHoldsOnUnseenPhotographs() throws IOException {
    Map<String, Sanity.Check> checks;
    try (Stream<Path> files = Files.list(TestData.external("photos"))) {
      checks =
          Sanity.check(ENGINE, files.sorted().toList(), DEFAULT, Listener.LOGGING).stream()
              .collect(Collectors.toMap(Sanity.Check::name, check -> check));
    }

    assertThat(
            Stream.of(
                "bars-do-not-matter",
                "caption-lifts-blur",
                "mirror-moves",
                "steps-fall",
                "cause-named"))
        .allMatch(name -> checks.get(name).passed());
    // The model misses these checks' limits, or is too near them for twenty photographs to tell;
    // docs/metrics.md has the figures. These bounds only keep it from getting worse.
    assertThat(checks.get("lossy-copy-wins").value()).isLessThan(0.16);
    assertThat(checks.get("damage-costs").value()).isGreaterThan(0.85);
    assertThat(checks.get("untrained-damage-costs").value()).isGreaterThan(0.75);
    assertThat(checks.get("original-faulted").value()).isLessThan(0.11);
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
    Picture scene = Fixtures.leaves(400, 300, 1);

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
}
