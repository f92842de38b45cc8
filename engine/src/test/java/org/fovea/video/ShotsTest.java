package org.fovea.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.fovea.Fault;
import org.fovea.FrameResult;
import org.fovea.Picture;
import org.fovea.ScreenOptions;
import org.fovea.Segment;
import org.fovea.Shot;
import org.fovea.Transition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ShotsTest {
  @TempDir private Path folder;

  @Test
  void eachShotHasItsFramesScoreMotionAndBestFrame() {
    Screened screened =
        Screened.of(
            new Reel().pan(0, 20, 1).pan(1, 12, 0).pan(2, 18, 4).toSource(),
            ScreenOptions.defaults().withBestFrames(true));
    List<Shot> shots = screened.shots();
    assertThat(shots)
        .extracting(Shot::firstFrame, Shot::lastFrame, Shot::endTimecode)
        .containsExactly(
            tuple(0L, 19L, "00:00:00:20"),
            tuple(20L, 31L, "00:00:01:07"),
            tuple(32L, 49L, "00:00:02:00"));
    for (Shot shot : shots) {
      List<FrameResult> own =
          screened.frames().subList((int) shot.firstFrame(), (int) shot.lastFrame() + 1);
      double mean = own.stream().flatMapToDouble(f -> f.score().stream()).average().orElseThrow();
      assertThat(shot.score()).hasValueCloseTo(mean, within(1e-9));
      assertThat(shot.best())
          .isEqualTo(own.stream().max(Comparator.comparing(f -> f.score().orElseThrow())));
    }
    assertThat(shots.get(1).motion()).hasValue(0);
    double steps =
        19 * shots.get(0).motion().orElseThrow() + 17 * shots.get(2).motion().orElseThrow();
    assertThat(screened.result().motion()).hasValueCloseTo(steps / 47, within(1e-9));
    assertThat(shots.get(0).motion().orElseThrow())
        .isStrictlyBetween(
            0.0, Screened.of(new Reel().pan(0, 10, 3)).result().motion().orElseThrow());

    assertThat(screened.bestFrames()).hasSize(3);
    Picture best = screened.bestFrames().get(0);
    int index = (int) shots.get(0).best().orElseThrow().index();
    for (int x = 0; x < Reel.WIDTH; x++) {
      assertThat(best.pixels()[x] >> 8 & 255)
          .isCloseTo(Reel.panned(index, x, 0) >> 8 & 255, within(3));
    }
  }

  @Test
  void aDropoutOrAFlareWithinAShotIsNoCut() {
    Reel reel =
        new Reel()
            .pan(0, 70, 1)
            .paint(10, 22, (frame, x, y, colour) -> 0)
            .paint(40, 55, (frame, x, y, colour) -> Reel.gained(colour, 3));
    assertThat(Screened.of(reel).cuts()).isEmpty();
  }

  /** A close-up of another view, in a blue light. */
  private static int elsewhere(int frame, int x, int y) {
    return Reel.channels(
        Reel.panned(1, 0, (x + frame) / 5, y / 5), (level, shift) -> level * (20 - shift) / 16);
  }

  @ParameterizedTest
  @EnumSource
  void aShotSaysHowItBegins(Transition kind) {
    Reel reel =
        new Reel().pan(0, 60, 1).paint(30, 60, (frame, x, y, colour) -> elsewhere(frame, x, y));
    Reel.Paint paint =
        switch (kind) {
          case CUT -> (frame, x, y, colour) -> colour;
          case FADE ->
              (frame, x, y, colour) ->
                  Reel.gained(colour, Math.max(0, Math.abs(frame - 29.5) - 1) / 7);
          case DISSOLVE ->
              (frame, x, y, colour) ->
                  Reel.blended(
                      Reel.panned(0, frame, x, y), elsewhere(frame, x, y), (frame - 21) / 17.0);
        };
    assertThat(Screened.of(reel.paint(22, 38, paint)).shots())
        .satisfiesExactly(
            first -> assertThat(first.transition()).isEqualTo(Transition.CUT),
            second -> {
              assertThat(second.transition()).isEqualTo(kind);
              assertThat(second.firstFrame()).isBetween(26L, 33L);
            });
  }

  @Test
  void aWipeEndsAShot() {
    Reel reel =
        new Reel()
            .pan(0, 50, 1)
            .paint(
                18,
                50,
                (frame, x, y, colour) -> x < 17 * (frame - 17) ? elsewhere(frame, x, y) : colour);
    assertThat(Screened.of(reel).shots())
        .extracting(Shot::transition)
        .containsExactly(Transition.CUT, Transition.DISSOLVE);
  }

  @Test
  void shakyFootageHasJustItsCutAndNoFault() {
    int[] shifts = new Random(1).ints(120, -9, 10).toArray();
    Reel reel =
        new Reel()
            .pan(0, 60, 0)
            .paint(
                0,
                60,
                (frame, x, y, colour) ->
                    Reel.panned(frame / 30, 0, x + 2 * shifts[frame], y + shifts[60 + frame]));
    Screened screened = Screened.of(reel);
    assertThat(screened.cuts()).containsExactly(30L);
    assertThat(screened.result().segments()).isEmpty();
  }

  @Test
  void timecodesCountOnFromTheFilesOwn() throws IOException {
    Reel reel = new Reel().pan(0, 40, 1).paint(15, 30, (frame, x, y, colour) -> 0);
    Segment found =
        Screened.of(reel.encode("-c:v libx264 -timecode 09:59:59:20", folder.resolve("a.mov")))
            .hasOnly(Fault.BLACK, 0.6, 1.2);
    assertThat(found)
        .extracting(
            Segment::firstFrame, Segment::lastFrame, Segment::startTimecode, Segment::endTimecode)
        .containsExactly(15L, 29L, "10:00:00:10", "10:00:01:00");
  }
}
