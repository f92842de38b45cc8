package org.fovea.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fovea.testkit.Footage;
import org.fovea.testkit.Footage.Shot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The gates of {@code screen}, and its lists of segments, shots and best frames. */
class ScreenListsTest {
  @TempDir private Path folder;

  private Path dropout() throws IOException {
    return new Footage()
        .then(Shot.MOVING, 0.4)
        .then(Shot.BLACK, 0.6)
        .then(Shot.MOVING, 0.2)
        .saveAs(folder.resolve("dropout.y4m"));
  }

  private static int exitCode(Object... arguments) {
    return Cli.run("screen", List.of(arguments)).exitCode();
  }

  @Test
  void onlyTheNamedKindsFailARun() throws IOException {
    Path clip = dropout();
    assertThat(exitCode(clip)).isZero();
    assertThat(exitCode(clip, "--fail-on", "frozen,low-quality")).isZero();
    assertThat(exitCode(clip, "--fail-on", "frozen,black")).isEqualTo(3);
    assertThat(exitCode(clip, "--fail-on", "any")).isEqualTo(3);
    assertThat(exitCode(clip, folder.resolve("gone.mp4"), "--fail-on", "any")).isEqualTo(1);
    Cli.refused("overexposed", "screen", clip, "--fail-on", "dull");
  }

  @Test
  void damageIsAnErrorUnlessTheGateNamesIt() throws IOException {
    Path clip = Footage.transcode(dropout(), "-c:v ffv1", folder.resolve("a.mkv"));
    byte[] whole = Files.readAllBytes(clip);
    Files.write(clip, Arrays.copyOf(whole, whole.length / 2));
    assertThat(exitCode(clip)).isEqualTo(1);
    assertThat(exitCode(clip, "--fail-on", "damaged")).isEqualTo(3);
  }

  @Test
  void aVideoWithNothingToScoreFailsTheLowestGate() throws IOException {
    Path clip = new Footage().then(Shot.BLACK, 0.6).saveAs(folder.resolve("a.y4m"));
    assertThat(exitCode(clip)).isEqualTo(1);
    assertThat(exitCode(clip, "--min-score", 0)).isEqualTo(3);
  }

  @Test
  void segmentsHaveFramesAndTimecodes() throws IOException {
    Path list = folder.resolve("segments.csv");
    Path clip = dropout();
    JsonNode row = Cli.rows(0, "screen", clip, "--segments", list).get(0);
    assertThat(row.get("faulty_share").asDouble()).isEqualTo(0.5);
    assertThat(row.get("motion").asDouble()).isPositive();
    String header = "path,kind,start,end,fade,first_frame,last_frame,start_timecode,end_timecode";
    assertThat(Files.readAllLines(list))
        .containsExactly(header, clip + ",black,0.400,1.000,false,10,24,00:00:00:10,00:00:01:00");
    Cli.rows(0, "screen", clip, "--segments", list, "--end", 0.4);
    assertThat(Files.readAllLines(list)).containsExactly(header);
    Cli.refused("named twice", "screen", clip, "--segments", list, "--shots", list);
    Cli.refused("will not overwrite", "screen", clip, "--frames", list, "--shots", clip);
    assertThat(Files.readAllLines(list)).containsExactly(header);
  }

  @Test
  void eachShotsBestFrameIsExportedAndNoFileIsReplaced() throws IOException {
    Path clip =
        new Footage().then(Shot.QUIET, 0.4).then(Shot.MOVING, 0.4).saveAs(folder.resolve("a.y4m"));
    Path stills = Files.createDirectory(folder.resolve("stills"));
    Path precious = Files.writeString(stills.resolve("a-000000.png"), "precious");
    Path list = folder.resolve("shots.jsonl");
    for (int run = 0; run < 2; run++) {
      Cli.rows(0, "screen", clip, "--shots", list, "--export", stills);
    }
    List<JsonNode> shots = Cli.parse(Files.readString(list));
    assertThat(Cli.numbers(shots, "first_frame")).containsExactly(0.0, 10.0);
    List<String> images = shots.stream().map(shot -> shot.get("image").asText()).toList();
    assertThat(images.get(0)).endsWith("a-000000-2.png");
    assertThat(Cli.numbers(Cli.rows(0, "score", images), "score"))
        .isEqualTo(Cli.numbers(shots, "best_score"));
    assertThat(precious).hasContent("precious");
    try (Stream<Path> files = Files.list(stills)) {
      assertThat(files).hasSize(3);
    }
    Cli.refused("not a folder", "screen", clip, "--export", list);
  }
}
