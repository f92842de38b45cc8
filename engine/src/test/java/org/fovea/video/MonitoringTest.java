package org.fovea.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.fovea.Fixtures;
import org.fovea.FsiOptions;
import org.fovea.Source;
import org.fovea.VideoComparison;
import org.fovea.VideoSignature;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a copy's distance does not show. */
class MonitoringTest {
  private static final VideoSignature ORIGINAL =
      Fixtures.ENGINE.signVideo(reel().toSource(), FsiOptions.DEFAULT).orThrow();

  @TempDir private Path folder;

  private static Reel reel() {
    return new Reel().pan(0, 40, 2);
  }

  private VideoComparison compared(String options) throws IOException {
    return Fixtures.ENGINE.compareVideo(
        Source.of(reel().encode(options, folder.resolve("copy.mp4"))), ORIGINAL, frame -> {});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-crf 42",
        "-vf scale=192:108",
        "-vf fps=15",
        "-vf fps=60",
        "-vf eq=gamma=1.2",
        "-vf drawbox=200:8:48:24:white:fill"
      })
  void aFaithfulCopyPasses(String options) throws IOException {
    VideoComparison copy = compared(options);
    assertThat(copy.mean().error()).isEmpty();
    assertThat(copy.offset()).hasValue(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "-vf hflip=enable='gte(n,10)' | at 0.40 s it shows other content",
        "-vf hue=s=0:enable='gte(n,20)' | at 0.80 s it has lost its original's colour",
        "-vf shuffleplanes=0:2:1 | at 0.00 s it has other colours",
        "-vf trim=end_frame=10,tpad=stop=30:stop_mode=clone | at 0.40 s it is frozen",
        "-vf gblur=sigma=2,noise=c0s=14:c0f=t -crf 12 | both blurred and noisy",
        "-vf tpad=start=3:start_mode=clone,trim=end_frame=40 | it is 3 frames late",
        "-vf trim=start_frame=5,setpts=PTS-STARTPTS | it is 5 frames early"
      })
  void anotherIsAnErrorWithItsTime(String options, String error) throws IOException {
    assertThat(compared(options).mean().error()).contains(error).doesNotContain(";");
  }

  @Test
  void signaturesSurviveTheirText() {
    assertThat(VideoSignature.parse(ORIGINAL.toText()).gists())
        .hasSize(40)
        .isEqualTo(ORIGINAL.gists());
  }

  @Test
  @Tag("slow")
  void realCopiesAreToldApart() {
    VideoSignature clean =
        Fixtures.ENGINE
            .signVideo(
                Source.of(TestData.external("cases/video/planted/clean.mp4")), FsiOptions.DEFAULT)
            .orThrow();
    Map.of(
            "faithful",
            "",
            "frozen",
            ".*is frozen.*",
            "gray",
            ".*has lost.*",
            "mirrored",
            ".*other content.*",
            "swapped-colours",
            ".*other colours.*")
        .forEach(
            (name, error) ->
                assertThat(
                        Fixtures.ENGINE
                            .compareVideo(
                                Source.of(
                                    TestData.external("cases/streams/copies/" + name + ".mp4")),
                                clean,
                                frame -> {})
                            .mean()
                            .error())
                    .matches(error));
  }
}
