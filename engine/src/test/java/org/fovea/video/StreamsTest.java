package org.fovea.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.SequenceInputStream;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.fovea.Fault;
import org.fovea.Fixtures;
import org.fovea.FsiOptions;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.VideoResult;
import org.fovea.VideoSignature;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Containers as broadcasters have them, and callers' streams that break. */
class StreamsTest {
  private static final int PACKET = 188;

  @TempDir private Path folder;

  /** What a stream does when its bytes have run out. */
  private interface Breakdown {
    int read() throws IOException;
  }

  private static Source breaking(byte[] video, int after, Breakdown breakdown) {
    InputStream rest =
        new InputStream() {
          @Override
          public int read() throws IOException {
            return breakdown.read();
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return breakdown.read();
          }
        };
    return Source.of(
        "feed", new SequenceInputStream(new ByteArrayInputStream(video, 0, after), rest));
  }

  private byte[] encoded(Reel reel, String options, String name) throws IOException {
    return Files.readAllBytes(reel.encode(options, folder.resolve(name)));
  }

  private static List<Source> seekableAndNot(byte[] video) {
    return List.of(Source.of("bytes", video), Source.of("pipe", new ByteArrayInputStream(video)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100, 2_000_000})
  void anUncheckedExceptionFromTheCallersStreamComesBackToTheCaller(int after) {
    byte[] video = new Reel().pan(0, 25, 1).toBytes();
    RuntimeException own = new IllegalStateException("the caller's own");
    Breakdown thrower =
        () -> {
          throw own;
        };
    assertThatThrownBy(() -> Screened.of(breaking(video, after, thrower))).isSameAs(own);
    assertThat(Screened.of(Source.of("next", video)).result().frames()).isEqualTo(25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.ts", "a.mkv"})
  void aTimeoutIsNamedAndIsNoDamage(String name) throws IOException {
    byte[] video = encoded(new Reel().pan(0, 40, 3), "-c:v libx264 -g 5", name);
    Breakdown timeout =
        () -> {
          throw new SocketTimeoutException("Read timed out");
        };
    for (int after : new int[] {20, video.length / 2}) {
      VideoResult result = Screened.of(breaking(video, after, timeout)).result();
      assertThat(result.error()).contains("feed", "timed out").doesNotContain("damaged");
      assertThat(result.segments()).isEmpty();
      assertThat(result.status()).isEqualTo(after == 20 ? Status.UNREADABLE : Status.OK);
    }
    assertThat(Thread.interrupted()).isFalse();
  }

  @Test
  void anInterruptionCancelsTheCall() {
    byte[] video = new Reel().pan(0, 25, 1).toBytes();
    Breakdown woken =
        () -> {
          throw new InterruptedIOException();
        };
    Breakdown flagged =
        () -> {
          Thread.currentThread().interrupt();
          return -1;
        };
    for (Breakdown breakdown : List.of(woken, flagged)) {
      assertThatThrownBy(() -> Screened.of(breaking(video, video.length / 2, breakdown)))
          .isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"base.png", "cmyk.jpg", "base.gif", "alpha.webp", "alpha.avif", "tiled.heic"})
  void anImageNamesTheOtherCommand(String name) {
    Screened screened = Screened.of(TestData.project("testkit/formats/" + name));
    assertThat(screened.result().status()).isEqualTo(Status.UNREADABLE);
    assertThat(screened.result().error()).contains(name, "fovea score");
    assertThat(screened.frames()).isEmpty();
  }

  @Test
  void aStreamOfJpegsIsAVideo() throws IOException {
    Path file = new Reel().pan(0, 3, 1).encode("-strict unofficial", folder.resolve("a.mjpeg"));
    assertThat(Screened.of(file).result().frames()).isEqualTo(3);
  }

  @Test
  void theVideoIsFollowedToAnotherPidAndCodec() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.writeBytes(encoded(new Reel().pan(0, 25, 1), "-c:v libx264", "a.ts"));
    joined.writeBytes(
        encoded(
            new Reel().pan(1, 75, 1).paint(25, 50, (frame, x, y, colour) -> 0),
            "-c:v mpeg2video -q:v 2 -mpegts_start_pid 0x200",
            "b.ts"));
    for (Source source : seekableAndNot(joined.toByteArray())) {
      Screened screened = Screened.of(source);
      assertThat(screened.frames()).hasSize(100);
      screened.hasOnly(Fault.BLACK, 2, 3);
    }
  }

  @Test
  void theLargestStreamIsScreenedUnlessAnotherIsTheDefault() throws IOException {
    Reel reel = new Reel().pan(0, 10, 1);
    String two = "-map 0 -map 0 -c:v libx264 -s:v:0 128x96";
    assertThat(Screened.of(reel.encode(two, folder.resolve("a.ts"))).result())
        .extracting(VideoResult::width, VideoResult::frames)
        .containsExactly(Reel.WIDTH, 10L);
    Path marked =
        reel.encode(two + " -disposition:v:0 default -disposition:v:1 0", folder.resolve("a.mkv"));
    assertThat(Screened.of(marked).result().width()).isEqualTo(128);
  }

  @Test
  void lostDataIsDamageUntilTheNextKeyFrame() throws IOException {
    byte[] whole =
        encoded(new Reel().pan(0, 60, 1), "-c:v libx264 -g 20 -bf 0 -sc_threshold 0", "a.ts");
    // FFmpeg gives video the PID 0x100, and sets the unit-start bit on a frame's first packet.
    int[] starts =
        IntStream.iterate(0, at -> at < whole.length, at -> at + PACKET)
            .filter(at -> whole[at + 1] == 0x41 && whole[at + 2] == 0)
            .toArray();
    int from = starts[20] + 8 * PACKET;
    ByteArrayOutputStream lossy = new ByteArrayOutputStream();
    lossy.write(whole, 0, from);
    lossy.write(whole, from + 3 * PACKET, whole.length - from - 3 * PACKET);
    Screened screened = Screened.of(Source.of("lossy", lossy.toByteArray()));
    assertThat(screened.hasOnly(Fault.DAMAGED, 0.8, 1.6).lastFrame()).isEqualTo(39);
    assertThat(screened.cuts()).isEmpty();
  }

  @Test
  void aPlaceholderDurationIsNoDamage() throws IOException {
    byte[] video = encoded(new Reel().pan(0, 12, 1), "-q:v 2 -seekable 0", "a.avi");
    for (Source source : seekableAndNot(video)) {
      assertThat(Screened.of(source).result())
          .extracting(VideoResult::frames, VideoResult::error)
          .containsExactly(12L, "");
    }
  }

  @Test
  void anOggFileThatIsCutShortSaysSo() throws IOException {
    byte[] whole = encoded(new Reel().pan(0, 40, 2), "-c:v libtheora -q:v 8", "a.ogv");
    for (Source source : seekableAndNot(whole)) {
      assertThat(Screened.of(source).result().error()).isEmpty();
    }
    for (Source source : seekableAndNot(Arrays.copyOf(whole, whole.length * 3 / 4))) {
      assertThat(Screened.of(source).result().error()).contains("cut short");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-vf fps=10", "-vf fps=30", "-vf fps=24000/1001", "-r 15"})
  void aCopyAtAnotherRateIsPairedOnTheRightSideOfACut(String change) throws IOException {
    Reel reel = new Reel();
    for (int view = 0; view < 5; view++) {
      reel.pan(view, 6 + view, 0);
    }
    Source original = Source.of(reel.encode("-s 128x128 -c:v ffv1", folder.resolve("a.mkv")));
    VideoSignature signature = Fixtures.ENGINE.signVideo(original, FsiOptions.DEFAULT).orThrow();
    Source copy = Source.of(reel.encode(change + " -s 128x128 -c:v ffv1", folder.resolve("b.mkv")));
    assertThat(Fixtures.ENGINE.compareVideo(copy, signature, frame -> {}).max().orElseThrow())
        .isLessThan(1e-5);
  }

  @Test
  void aLateCutAtTheSameRateIsStillADifference() {
    Source original = new Reel().pan(0, 4, 0).pan(1, 4, 0).toSource();
    Source late = new Reel().pan(0, 5, 0).pan(1, 3, 0).toSource();
    VideoSignature signature = Fixtures.ENGINE.signVideo(original, FsiOptions.DEFAULT).orThrow();
    assertThat(Fixtures.ENGINE.compareVideo(late, signature, frame -> {}).maxTime()).hasValue(0.16);
  }
}
