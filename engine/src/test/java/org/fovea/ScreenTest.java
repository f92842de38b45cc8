package org.fovea;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.fovea.testkit.Footage;
import org.fovea.testkit.Footage.Shot;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScreenTest {
  private static final Engine ENGINE = Engine.open();

  @TempDir private Path folder;
  private final List<FrameResult> frames = new ArrayList<>();

  @AfterAll
  static void close() {
    ENGINE.close();
  }

  private VideoResult screen(Source source, ScreenOptions options) {
    frames.clear();
    return ENGINE.screen(source, Model.shipped(Metric.FUSED), options, frames::add);
  }

  private VideoResult screen(Footage footage) {
    return screen(Source.of("footage", footage.toBytes()), ScreenOptions.defaults());
  }

  private VideoResult screen(Path file) {
    return screen(Source.of(file), ScreenOptions.defaults());
  }

  private static void hasSegments(VideoResult result, Segment... expected) {
    assertThat(result.segments())
        .usingRecursiveComparison()
        .ignoringFields("firstFrame", "lastFrame", "startTimecode", "endTimecode")
        .withEqualsForType((a, b) -> Math.abs(a - b) <= 0.2, Double.class)
        .isEqualTo(List.of(expected));
  }

  @ParameterizedTest
  @CsvSource({
    "BLACK, 0",
    "FROZEN, 0",
    "BLURRED, 0",
    "BLOCKY, 0",
    "NOISY, 0",
    "BLACK, 40",
    "FROZEN, 40",
    "BLURRED, 40",
    "NOISY, 40"
  })
  void oneFaultIsOneSegmentWithOneCause(Fault fault, int bars) {
    VideoResult result =
        screen(
            new Footage(bars)
                .then(Shot.MOVING, 0.8)
                .then(Shot.valueOf(fault.name()), 1.2)
                .then(Shot.MOVING, 0.6));
    hasSegments(result, segment(fault, 0.8, 2));
    Segment found = result.segments().get(0);
    assertThat(frames)
        .hasSize(65)
        .allSatisfy(
            frame ->
                assertThat(frame.flags())
                    .isEqualTo(
                        frame.time() >= found.start() && frame.time() < found.end()
                            ? Set.of(fault)
                            : Set.of()));
  }

  @Test
  void aLullDoesNotSplitAFaultAndAFlickerIsNone() {
    hasSegments(
        screen(
            new Footage()
                .then(Shot.MOVING, 0.4)
                .then(Shot.NOISY, 0.08)
                .then(Shot.MOVING, 0.52)
                .then(Shot.BLOCKY, 0.6)
                .then(Shot.MOVING, 0.12)
                .then(Shot.BLOCKY, 0.28)
                .then(Shot.NOISY, 0.6)),
        segment(Fault.BLOCKY, 1, 2),
        segment(Fault.NOISY, 2, 2.6));
  }

  @Test
  void aSkyAndAQuietSceneAreNoFault() {
    hasSegments(
        screen(
            new Footage()
                .then(Shot.QUIET, 1.4)
                .then(Shot.MOVING, 0.6)
                .then(Shot.QUIET, 1.4)
                .then(Shot.SKY, 1.4)));
  }

  @Test
  void barsDoNotCountAgainstAPicture() {
    assertThat(screen(new Footage(48).then(Shot.MOVING, 0.4)).mean().orElseThrow())
        .isCloseTo(screen(new Footage().then(Shot.MOVING, 0.4)).mean().orElseThrow(), within(3.0));
  }

  @Test
  void thresholdsMove() {
    Source blurred =
        Source.of("", new Footage().then(Shot.MOVING, 0.4).then(Shot.BLURRED, 1.2).toBytes());
    ScreenOptions lenient = ScreenOptions.defaults().withThreshold(Threshold.BLURRED, 20);
    hasSegments(screen(blurred, lenient.withThreshold(Threshold.LOW_QUALITY, 0)));
    hasSegments(
        screen(blurred, lenient.withThreshold(Threshold.LOW_QUALITY, 99)),
        segment(Fault.LOW_QUALITY, 0, 1.6));
    hasSegments(screen(blurred, ScreenOptions.defaults().withThreshold(Threshold.SECONDS, 2)));
  }

  @Test
  void samplingKeepsEachFramesIndexAndTime() {
    Source source = Source.of("", new Footage().then(Shot.MOVING, 2).toBytes());
    screen(source, ScreenOptions.defaults().withEvery(20));
    assertThat(frames).extracting(FrameResult::index).containsExactly(0L, 20L, 40L);
    screen(source, ScreenOptions.defaults().withFps(5).withSpan(1, 1.6));
    assertThat(frames)
        .extracting(frame -> Math.round(frame.time() * 1000))
        .containsExactly(1000L, 1200L, 1400L);
    assertThat(screen(source, ScreenOptions.defaults().withSpan(9, 10)).error())
        .contains("no frame between");
  }

  @Test
  void aLateStartSeeksToTheSameFrames() throws IOException {
    Path film =
        Footage.transcode(
            new Footage().then(Shot.MOVING, 2).saveAs(folder.resolve("a.y4m")),
            "-vf loop=7:50 -c:v libx264 -g 40",
            folder.resolve("a.mp4"));
    screen(Source.of(film), ScreenOptions.defaults().withEvery(325));
    FrameResult expected = frames.get(1);
    hasSegments(screen(Source.of(film), ScreenOptions.defaults().withSpan(13, 13.2)));
    assertThat(frames).hasSize(5).first().isEqualTo(expected);
  }

  @Test
  void theSummaryIsThatOfTheFramesOnAnyNumberOfThreads() {
    Footage footage =
        new Footage().then(Shot.MOVING, 1.4).then(Shot.NOISY, 0.2).then(Shot.BLACK, 0.4);
    VideoResult result = screen(footage);
    double[] scores =
        frames.stream().flatMapToDouble(frame -> frame.score().stream()).sorted().toArray();
    assertThat(scores).hasSize(40);
    assertThat(result.min()).hasValue(scores[0]);
    assertThat(result.p5()).hasValueCloseTo(scores[1], within(0.01));
    assertThat(result.mean())
        .hasValueCloseTo(Arrays.stream(scores).average().orElseThrow(), within(1e-9));
    for (int threads : new int[] {1, 7}) {
      try (Engine other = Engine.open(EngineOptions.defaults().withThreads(threads))) {
        assertThat(
                other.screen(
                    Source.of("footage", new ByteArrayInputStream(footage.toBytes())),
                    Model.shipped(Metric.FUSED),
                    ScreenOptions.defaults(),
                    frame -> {}))
            .isEqualTo(result);
      }
    }
  }

  @Test
  @Tag("slow")
  void theRatedClipsGiveTheirResults() {
    Path clips = TestData.external("inputs/video");
    hasSegments(screen(clips.resolve("clean.mp4")));
    assertThat(frames).hasSize(400);
    hasSegments(
        screen(clips.resolve("faults.mp4")),
        segment(Fault.BLACK, 2, 3),
        segment(Fault.FROZEN, 4, 7),
        segment(Fault.BLURRED, 8, 9),
        segment(Fault.BLOCKY, 11, 12),
        segment(Fault.NOISY, 14, 15));
    double mean = screen(clips.resolve("h264.mp4")).mean().orElseThrow();
    for (String name :
        "hevc-10bit.mkv vp9.webm av1.mp4 full-range.mov broadcast.ts turned.mp4".split(" ")) {
      VideoResult result = screen(clips.resolve(name));
      assertThat(List.of(result.frames(), result.width(), result.height(), result.error()))
          .as(name)
          .isEqualTo(List.of(50L, 480, 272, ""));
      assertThat(result.mean()).as(name).hasValueCloseTo(mean, within(2.5));
    }
    assertThat(screen(clips.resolve("variable-rate.mkv")).frames()).isEqualTo(30);
    assertThat(frames.get(29).time() - frames.get(25).time()).isCloseTo(0.8, within(0.002));
    assertThat(screen(clips.resolve("cut-short.ts")).segments())
        .extracting(Segment::kind)
        .containsExactly(Fault.DAMAGED);
    assertThat(frames).hasSizeBetween(28, 32);
    assertThat(screen(clips.resolve("no-index.mp4")).error())
        .contains("no-index.mp4", "index is missing");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bottle-detection.mp4", "car-detection.mp4"})
  @Tag("slow")
  void realFixedCamerasRaiseNoAlarm(String name) {
    hasSegments(screen(TestData.external("video").resolve(name)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"smpte2084", "arib-std-b67"})
  void hdrVideoScoresAsItLooks(String curve) throws IOException {
    String options =
        "-vf format=yuv420p,zscale=tin=bt709:pin=bt709:min=170m:t="
            + curve
            + ":p=bt2020:m=2020_ncl:npl=203,format=yuv420p10le";
    Path plain = new Footage().then(Shot.MOVING, 0.8).saveAs(folder.resolve("a.y4m"));
    VideoResult result =
        screen(Footage.transcode(plain, options + " -c:v libx264 -crf 6", folder.resolve("a.mkv")));
    assertThat(result.frames()).isEqualTo(20);
    assertThat(result.mean()).hasValueCloseTo(screen(plain).mean().orElseThrow(), within(6.0));
  }

  @Test
  void interlacedVideoScoresAsAPlayerShowsIt() throws IOException {
    Path plain = new Footage().then(Shot.MOVING, 0.8).saveAs(folder.resolve("a.y4m"));
    String weave = "-c:v libx264 -crf 6 -pix_fmt yuv420p -vf tinterlace=interleave_top,setfield=";
    Path fields =
        Footage.transcode(plain, weave + "tff -flags +ildct+ilme", folder.resolve("a.mkv"));
    Path shown = Footage.transcode(fields, "-vf bwdif=0 -c:v ffv1", folder.resolve("b.mkv"));
    Path woven = Footage.transcode(plain, weave + "prog", folder.resolve("c.mkv"));

    VideoResult result = screen(fields);

    assertThat(result.frames()).isEqualTo(10);
    assertThat(result.mean().orElseThrow())
        .isCloseTo(screen(shown).mean().orElseThrow(), within(0.1))
        .isGreaterThan(screen(woven).mean().orElseThrow() + 5);
  }

  @Test
  void aSpliceThatChangesTheSizeIsNoDamage() throws IOException {
    Path plain = new Footage().then(Shot.MOVING, 1).saveAs(folder.resolve("a.y4m"));
    Path joined = Footage.transcode(plain, "-c:v libx264 -pix_fmt yuv420p", folder.resolve("a.ts"));
    Files.write(
        joined,
        Files.readAllBytes(
            Footage.transcode(
                plain, "-vf crop=256:144 -c:v libx264 -pix_fmt yuv420p", folder.resolve("b.ts"))),
        StandardOpenOption.APPEND);
    hasSegments(screen(joined));
    assertThat(frames)
        .hasSize(50)
        .extracting(FrameResult::time)
        .isSorted()
        .last()
        .matches(time -> Math.abs(time - 1.96) < 0.01);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.mp4", "a.mkv", "a.ts"})
  void aFileCutShortIsScoredAsFarAsItGoes(String name) throws IOException {
    Path file =
        Footage.transcode(
            new Footage().then(Shot.MOVING, 1).then(Shot.NOISY, 2).saveAs(folder.resolve("a.y4m")),
            "-c:v libx264 -pix_fmt yuv420p -movflags faststart",
            folder.resolve(name));
    byte[] whole = Files.readAllBytes(file);
    VideoResult result = screen(Files.write(file, Arrays.copyOf(whole, whole.length / 2)));
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.frames()).isBetween(25L, 70L);
    assertThat(result.error()).contains(name, "damaged");
    assertThat(result.segments()).extracting(Segment::kind).contains(Fault.DAMAGED);
  }

  @Test
  void whatCannotBeJudgedHasAStatus() throws IOException {
    assertThat(screen(new Footage().then(Shot.BLACK, 1)).status()).isEqualTo(Status.FLAT);
    assertThat(screen(new Footage()).status()).isEqualTo(Status.UNREADABLE);
    assertThat(screen(folder.resolve("gone.mp4")).error()).contains("gone.mp4");
    assertThat(screen(Files.createFile(folder.resolve("empty.mp4"))).error()).contains("is empty");
    try (Engine small = Engine.open(EngineOptions.defaults().withMaxMegapixels(0.01))) {
      assertThat(
              small
                  .screen(new Footage().then(Shot.MOVING, 0.1).saveAs(folder.resolve("a.y4m")))
                  .status())
          .isEqualTo(Status.TOO_LARGE);
    }
  }

  @Test
  void aPlaylistOpensNeitherAnAddressNorAnotherFile() throws IOException {
    Path other = new Footage().then(Shot.MOVING, 0.2).saveAs(folder.resolve("a.y4m"));
    try (ServerSocketChannel server =
        ServerSocketChannel.open()
            .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
      server.configureBlocking(false);
      String address = "http://127.0.0.1:" + server.socket().getLocalPort() + "/a.ts";
      for (String text :
          List.of(
              "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" + address + "\n#EXT-X-ENDLIST\n",
              "ffconcat version 1.0\nfile " + other.getFileName() + "\nfile " + address + "\n")) {
        assertThat(screen(Files.writeString(folder.resolve("list.m3u8"), text)).status())
            .isEqualTo(Status.UNREADABLE);
      }
      assertThat(screen(Path.of(address)).status()).isEqualTo(Status.UNREADABLE);
      assertThat(server.accept()).isNull();
    }
  }

  private static Segment segment(Fault kind, double start, double end) {
    return new Segment(kind, start, end, false, 0, 0, "", "");
  }
}
