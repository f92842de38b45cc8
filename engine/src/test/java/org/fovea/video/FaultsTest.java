package org.fovea.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import org.fovea.Fault;
import org.fovea.Segment;
import org.fovea.VideoResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of fault in generated footage, and what must not be taken for one. */
class FaultsTest {
  private static final int FIRST = 15;
  private static final int STOP = 45;
  private static final int[] BARS = {
    0xBFBFBF, 0xBFBF00, 0x00BFBF, 0x00BF00, 0xBF00BF, 0xBF0000, 0x0000BF
  };

  @TempDir private Path folder;

  private static Reel sound() {
    return new Reel().pan(0, 60, 1);
  }

  private static Reel.Paint paintOf(Fault kind) {
    Random random = new Random(1);
    return switch (kind) {
      case BLACK -> (frame, x, y, colour) -> 0x020202;
      case FROZEN -> (frame, x, y, colour) -> Reel.panned(FIRST, x, y);
      case BLURRED -> (frame, x, y, colour) -> blurred(frame, x, y);
      case DARK -> (frame, x, y, colour) -> (colour >> 4 & 0x0F0F0F) + 0x0A0A0A;
      case STUTTER -> (frame, x, y, colour) -> Reel.panned(frame - frame % 5, x, y);
      case BLOCKY -> (frame, x, y, colour) -> Reel.panned(frame, x & ~7, y & ~7);
      case NOISY ->
          (frame, x, y, colour) -> {
            int noise = random.nextInt(71) - 35;
            return Reel.channels(colour, (level, shift) -> level + noise);
          };
      case FLAT -> (frame, x, y, colour) -> 0x2040C0;
      case BARS -> (frame, x, y, colour) -> BARS[x * BARS.length / Reel.WIDTH];
      case COMBED -> (frame, x, y, colour) -> Reel.panned(frame - y % 2 * 12, x, y);
      case OVEREXPOSED -> (frame, x, y, colour) -> Reel.channels(colour, (level, s) -> level + 150);
      case FLASHING -> (frame, x, y, colour) -> Reel.gained(colour, frame / 2 % 2 == 1 ? 0.4 : 1);
      case DAMAGED -> (frame, x, y, colour) -> y < 64 ? colour : Reel.panned(FIRST, x, 63);
      case LOW_QUALITY, GLITCH -> throw new IllegalArgumentException(kind.toString());
    };
  }

  private static int blurred(int frame, int x, int y) {
    int[] sums = new int[3];
    for (int i = 0; i < 81; i++) {
      int colour = Reel.panned(frame, x + i % 9 - 4, y + i / 9 - 4);
      sums[0] += colour & 255;
      sums[1] += colour >> 8 & 255;
      sums[2] += colour >> 16;
    }
    return Reel.channels(0, (level, shift) -> sums[shift / 8] / 81);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"LOW_QUALITY", "GLITCH"})
  void aFaultIsFoundBareAndUnderASubtitleALogoAndAClock(Fault kind) {
    Reel reel = sound().paint(FIRST, STOP, paintOf(kind));
    Screened.of(reel).hasOnly(kind, 0.6, 1.8);
    Screened overlaid = Screened.of(reel.overlaid());
    Segment found = overlaid.hasOnly(kind, 0.6, 1.8);
    assertThat(overlaid.result().faultyShare())
        .hasValueCloseTo((found.end() - found.start()) / 2.4, within(1e-9));
    assertThat(overlaid.result().hasFault(Set.of(kind))).isTrue();
    assertThat(overlaid.result().hasFault(EnumSet.complementOf(EnumSet.of(kind)))).isFalse();
  }

  @Test
  void combsThatStartFaintAndThenRestAreOneSegment() {
    Reel.Paint woven = paintOf(Fault.COMBED);
    Reel.Paint inPart =
        (frame, x, y, colour) ->
            x >= 80 && x < 144 && y >= 48 && y < 80 ? woven.at(frame, x, y, colour) : colour;
    Reel reel =
        sound()
            .paint(FIRST, FIRST + 10, inPart)
            .paint(FIRST + 10, FIRST + 15, woven)
            .paint(FIRST + 25, STOP, woven);
    Screened.of(reel).hasOnly(Fault.COMBED, 0.6, 1.8);
  }

  @Test
  void footageAtHalfTheRateIsSoundUntilItStutters() {
    Reel doubled =
        sound().paint(0, 60, (frame, x, y, colour) -> Reel.panned(frame - (frame + 1) % 2, x, y));
    assertThat(Screened.of(doubled).result().segments()).isEmpty();
    Screened.of(doubled.paint(FIRST, STOP, paintOf(Fault.STUTTER)))
        .hasOnly(Fault.STUTTER, 0.6, 1.8);
  }

  @Test
  void overlaysAloneAreNoFault() {
    VideoResult result = Screened.of(sound().overlaid()).result();
    assertThat(result.segments()).isEmpty();
    assertThat(result.faultyShare()).hasValue(0);
  }

  @ParameterizedTest
  @CsvSource({"1, 256, 0", "5, 256, 0", "1, 70, 65280", "4, 70, 16777215"})
  void aGlitchIsFoundToTheFrameAndIsNoCut(int length, int side, int colour) {
    Screened screened =
        Screened.of(
            new Reel()
                .pan(0, 30, 1)
                .paint(
                    FIRST,
                    FIRST + length,
                    (frame, x, y, was) -> x < side && y < side ? colour : was));
    Segment found = screened.hasOnly(Fault.GLITCH, 0.6, 0.6 + length / 25.0);
    assertThat(new long[] {found.firstFrame(), found.lastFrame()})
        .containsExactly(FIRST, FIRST + length - 1L);
    assertThat(screened.cuts()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {116, 50})
  void aCaptionOrAPromptThatBlinksIsNoGlitch(int top) {
    Reel.Paint caption =
        (frame, x, y, colour) -> x > 80 && x < 176 && y > top && y < top + 10 ? 0xFFFF00 : colour;
    Reel reel = new Reel().pan(0, 30, 0).paint(0, FIRST, caption).paint(FIRST + 2, 30, caption);
    assertThat(Screened.of(reel).result().segments()).isEmpty();
  }

  @Test
  void aSlideThatComesByADissolveOrAPushIsNotFrozen() {
    Reel slides =
        new Reel()
            .pan(0, 20, 0)
            .pan(1, 45, 0)
            .pan(2, 45, 0)
            .paint(
                20,
                32,
                (frame, x, y, colour) ->
                    Reel.blended(Reel.panned(0, x, y), colour, (frame - 19) / 13.0))
            .paint(65, 77, (frame, x, y, colour) -> Reel.panned(2, 10 * (frame - 77), x, y));
    assertThat(Screened.of(slides).result().segments()).isEmpty();
  }

  @Test
  void aDropoutTooLongForAGlitchIsBlack() {
    Screened.of(new Reel().pan(0, 36, 1).paint(FIRST, FIRST + 7, paintOf(Fault.BLACK)))
        .hasOnly(Fault.BLACK, 0.6, 0.88);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 255})
  void aFadeIsSaidToBeOneAndCountsForNothing(int through) {
    Screened screened =
        Screened.of(
            sound()
                .paint(
                    10,
                    50,
                    (frame, x, y, colour) -> {
                      double left = Math.max(0, Math.abs(frame - 30) - 8) / 13.0;
                      return Reel.channels(
                          colour, (level, shift) -> (int) (through + left * (level - through)));
                    }));
    assertThat(screened.result().segments()).singleElement().matches(Segment::fade);
    assertThat(screened.result().hasFault(EnumSet.allOf(Fault.class))).isFalse();
    assertThat(screened.result().faultyShare()).hasValue(0);
    assertThat(screened.frames().subList(12, 48)).allMatch(frame -> frame.score().isEmpty());
    assertThat(screened.result().min().orElseThrow())
        .isGreaterThan(Screened.of(sound()).result().min().orElseThrow() - 3);
  }

  @Test
  void theBlackBetweenTitlesIsNoDropout() {
    Reel titles = sound().title(0, 60).paint(FIRST, STOP, paintOf(Fault.BLACK));
    assertThat(Screened.of(titles).result().segments()).singleElement().matches(Segment::fade);
  }

  @Test
  void aVideoOfOneColourHasNoScore() {
    Screened screened = Screened.of(sound().paint(0, 60, paintOf(Fault.FLAT)).overlaid());
    screened.hasOnly(Fault.FLAT, 0, 2.4);
    assertThat(screened.result().min()).isEmpty();
  }

  @Test
  void aGapInTheTimestampsIsAFreeze() throws IOException {
    String gap = "-vf select=not(between(n\\,16\\,44)) -vsync vfr -c:v libx264";
    Screened.of(sound().encode(gap, folder.resolve("a.mp4"))).hasOnly(Fault.FROZEN, 0.6, 1.8);
  }

  @Test
  void aCodecsBlurIsFoundAfterItWasEncodedAgain() throws IOException {
    Reel reel = sound();
    Path ruined = reel.encode("-c:v libx264 -crf 44", folder.resolve("ruined.mp4"));
    String splice = "-i " + ruined + " -filter_complex overlay=enable='between(n,15,44)' -crf 18";
    Screened.of(reel.encode(splice, folder.resolve("a.mp4"))).hasOnly(Fault.BLOCKY, 0.6, 1.8);
  }

  @Test
  void aStarvedCodecIsFoundAndAFedOneIsNot() throws IOException {
    Reel reel = sound();
    Screened.of(reel.encode("-c:v libx264 -crf 44", folder.resolve("a.mp4")))
        .hasOnly(Fault.BLOCKY, 0, 2.4);
    assertThat(
            Screened.of(reel.encode("-c:v libx264 -crf 28", folder.resolve("b.mp4")))
                .result()
                .segments())
        .isEmpty();
  }
}
