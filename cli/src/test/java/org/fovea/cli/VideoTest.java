package org.fovea.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.fovea.testkit.Footage;
import org.fovea.testkit.Footage.Shot;
import org.fovea.testkit.Run;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VideoTest {
  @TempDir private Path folder;

  private Path clip(String name) throws IOException {
    return new Footage().then(Shot.MOVING, 0.6).then(Shot.NOISY, 0.6).saveAs(folder.resolve(name));
  }

  @Test
  void aFolderGivesARowForEachVideoAndGoesOnPastABadOne() throws IOException {
    clip("b.y4m");
    Files.writeString(folder.resolve("a.mp4"), "not a video");
    Files.writeString(folder.resolve("code.ts"), "export const a = 1;\n");
    Path frames = folder.resolve("frames.csv");
    List<JsonNode> rows = Cli.rows(1, "screen", folder, "--frames", frames);
    assertThat(rows)
        .extracting(row -> row.get("status").asText())
        .containsExactly("unreadable", "ok");
    assertThat(rows.get(1).fieldNames())
        .toIterable()
        .startsWith(
            "path",
            "status",
            "frames",
            "width",
            "height",
            "mean",
            "min",
            "p5",
            "segments",
            "error");
    assertThat(rows.get(1).get("segments").toString())
        .startsWith("[{\"kind\":\"noisy\",\"start\":0.6,\"end\":1.2,\"fade\":false,")
        .doesNotContain("},{");
    assertThat(Files.readAllLines(frames))
        .hasSize(31)
        .startsWith("path,index,time,score,flags")
        .last()
        .asString()
        .matches(".*,29,1\\.160,\\d+\\.\\d{4},noisy");
  }

  @Test
  void theGateLooksAtTheLowestFrame() throws IOException {
    Path clip = clip("a.y4m");
    double lowest = Cli.rows(0, "screen", clip).get(0).get("min").asDouble();
    assertThat(Cli.run("screen", clip, "--min-score", lowest).exitCode()).isZero();
    assertThat(Cli.run("screen", clip, "--min-score", lowest + 0.01).exitCode()).isEqualTo(3);
  }

  @Test
  void standardInputHoldsAVideoOrPaths() throws IOException {
    Path clip = clip("a.y4m");
    for (byte[] input : List.of(Files.readAllBytes(clip), (clip + "\n").getBytes(UTF_8))) {
      assertThat(Cli.withInput(input, "screen", "-", "--every", 3, "--format", "jsonl").out())
          .contains("\"frames\":10");
    }
  }

  @Test
  void wrongOptionsAreRefusedBeforeAnythingIsWritten() throws IOException {
    Path clip = clip("a.y4m");
    Cli.refused("--every: one frame in at least 1", "screen", clip, "--every", 0);
    Cli.refused("not a time", "screen", clip, "--start", "soon");
    Cli.refused("frozen-seconds", "screen", clip, "--threshold", "dull=1");
    Cli.refused("will not overwrite", "screen", clip, "--frames", clip);
    Cli.refused(
        "named twice",
        "screen",
        clip,
        "--frames",
        folder.resolve("a.csv"),
        "-o",
        folder.resolve("a.csv"));
  }

  @Test
  void anInterruptedRunLeavesWholeRows() throws IOException {
    Path frames = folder.resolve("frames.jsonl");
    Process process =
        new ProcessBuilder(Run.words(Cli.process(), "screen", "-", "--frames", frames)).start();
    try {
      byte[] bytes = new Footage().then(Shot.MOVING, 1).toBytes();
      int header = new String(bytes, 0, 100, UTF_8).indexOf('\n') + 1;
      process.getOutputStream().write(bytes, 0, header);
      while (Files.notExists(frames) || Files.size(frames) < 4000) {
        process.getOutputStream().write(bytes, header, bytes.length - header);
      }
    } finally {
      process.toHandle().destroy();
      process.onExit().join();
    }
    assertThat(frames).content().endsWith("}\n");
    assertThat(Cli.numbers(Cli.parse(Files.readString(frames)), "index"))
        .isSorted()
        .doesNotHaveDuplicates()
        .startsWith(0.0);
  }

  @Test
  void risingCompressionLowersTheScoreAndRaisesTheDistance() throws IOException {
    Path original =
        Footage.transcode(
            TestData.external("inputs/video/clean.mp4"),
            "-t 0.6 -qp 0",
            folder.resolve("original.mp4"));
    List<Path> ladder = new ArrayList<>();
    for (int loss : new int[] {20, 28, 36, 44}) {
      ladder.add(
          Footage.transcode(original, "-c:v libx264 -crf " + loss, folder.resolve(loss + ".mp4")));
    }
    Path signatures = folder.resolve("original.sig");
    assertThat(Cli.run("signature", original, "-o", signatures).exitCode()).isZero();
    Files.delete(original);
    assertThat(Cli.numbers(Cli.rows(0, "screen", ladder), "mean"))
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(Cli.numbers(Cli.rows(0, "compare", "--signature", signatures, ladder), "score"))
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void framesArePairedByTimeAndAShortCopyIsReported() throws IOException {
    Path original = clip("a.y4m");
    Path thinned =
        Footage.transcode(
            original,
            "-vf select=not(mod(n\\,3)) -vsync vfr -c:v ffv1",
            folder.resolve("thinned.mkv"));
    JsonNode row = Cli.rows(0, "compare", original, thinned).get(0);
    assertThat(row.get("frames").asInt()).isEqualTo(10);
    assertThat(row.get("max").asDouble()).isLessThan(1e-5);
    Path brief = new Footage().then(Shot.MOVING, 0.2).saveAs(folder.resolve("brief.y4m"));
    assertThat(Cli.rows(1, "compare", original, brief).get(0).get("error").asText())
        .contains("lasts 0.20 s");
  }

  @Test
  void aVersionOneFileOpensAndOthersAreRefusedClearly() throws IOException {
    Path black = new Footage().then(Shot.BLACK, 0.08).saveAs(folder.resolve("a.y4m"));
    String stored =
        "fovea-video-signature 1 predictor=sparse sparsity=6 saliency=gbvs share=0.3 size=320x176\n0.000000 1.500000\n0.040000 2.500000\n";
    Path file = Files.writeString(folder.resolve("a.sig"), stored);
    assertThat(Cli.numbers(Cli.rows(0, "compare", file, black), "score")).containsExactly(2.0);
    String gist = "02".repeat(32) + "80".repeat(8) + "00".repeat(4);
    assertThat(Cli.run("signature", black).out())
        .isEqualTo(
            stored
                .replace("signature 1", "signature 2")
                .replaceAll("[12]\\.500000", "0.000000 " + gist));
    Cli.refused("leave out the options", "compare", file, black, "--sparsity", 3);
    Cli.refused(
        "newer Fovea",
        "compare",
        Files.writeString(file, stored.replace("signature 1", "signature 3")),
        black);
    Cli.refused(
        "line 3", "compare", Files.writeString(file, stored.replace("2.500000", "2.5")), black);
  }

  @ParameterizedTest
  @CsvSource({"0.2,3,0,3", "2,2.4,2,3", "0.3,1,0.3,3", "1,0.5,1,0"})
  void aGatePassesOnlyShortBlanks(double before, double black, double after, int exitCode)
      throws IOException {
    Path clip =
        new Footage()
            .then(Footage.Shot.MOVING, before)
            .then(Footage.Shot.BLACK, black)
            .then(Footage.Shot.MOVING, after)
            .saveAs(folder.resolve("blank.y4m"));
    assertThat(Cli.run("screen", clip, "--min-score", 0).exitCode()).isEqualTo(exitCode);
  }

  @Test
  void aGatePassesFades() {
    assertThat(
            Cli.run("screen", TestData.external("clips/bbb.webm"), "--end", 5, "--min-score", 0)
                .exitCode())
        .isZero();
  }

  @Test
  void aRowTellsTheVideosFactsAndItsFaultsMakeAnEditList() throws IOException {
    Path plain =
        new Footage()
            .then(Shot.MOVING, 1)
            .then(Shot.BLACK, 0.6)
            .then(Shot.MOVING, 1)
            .then(Shot.NOISY, 0.6)
            .saveAs(folder.resolve("plain.y4m"));
    Path clip =
        Footage.transcode(
            plain,
            "-vf pad=iw:ih+48:0:24 -c:v ffv1 -timecode 10:00:00:00",
            folder.resolve("barred.mkv"));
    Path edl = folder.resolve("faults.edl");
    JsonNode row = Cli.rows(0, "screen", clip, "--segments", edl).get(0);
    assertThat(
            Stream.of("duration", "frame_rate", "codec", "crop")
                .map(name -> row.get(name).asText()))
        .containsExactly(
            "3.2",
            "25.0",
            "ffv1",
            row.get("width") + ":" + (row.get("height").asInt() - 48) + ":0:24");
    assertThat(edl)
        .content()
        .startsWith("TITLE: Fovea\nFCM: NON-DROP FRAME\n")
        .contains(
            "002  AX       V     C        10:00:02:15 10:00:03:05 01:00:00:15 01:00:01:05\n* FROM CLIP NAME: barred.mkv\n* COMMENT: noisy\n");
    double between = (row.get("min").asDouble() + row.get("mean").asDouble()) / 2;
    assertThat(Cli.run("screen", clip, "--segments", edl, "--min-score", between).exitCode())
        .isEqualTo(3);
    assertThat(Cli.run("screen", clip, "--min-score", between, "--gate", "mean").exitCode())
        .isZero();
  }
}
