package org.fovea.image;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fovea.image.Decoding.fixture;
import static org.fovea.image.Decoding.latin;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.input.BrokenInputStream;
import org.fovea.Fixtures;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.Walk;
import org.fovea.walk.Shards;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A caller's streams, which may be anything and do anything. */
class StreamTest {
  private static final Model MODEL = Model.shipped(Metric.BQIC);

  /** Some bytes, and then zeros without end. */
  private static final class Endless extends InputStream {
    private final byte[] start;
    private long given;

    Endless(byte[] start) {
      this.start = start;
    }

    @Override
    public int read() {
      return given++ < start.length ? start[(int) given - 1] & 255 : 0;
    }

    @Override
    public int read(byte[] out, int at, int length) {
      if (given < start.length && length > 0) {
        out[at] = (byte) read();
        return 1;
      }
      Arrays.fill(out, at, at + length, (byte) 0);
      given += length;
      return length;
    }
  }

  private static Result<Double> score(InputStream stream) {
    return Fixtures.ENGINE.score(Source.of("in", stream), MODEL);
  }

  @Test
  void whatIsNoImageIsRefusedFromItsFirstBytes() {
    Endless stream = new Endless(latin("a log file"));
    assertThat(score(stream).error())
        .isEqualTo("in: it is not an image in a format that Fovea reads");
    assertThat(stream.given).isEqualTo(ImageFormat.HEAD);
  }

  @Test
  void anImageThatNeverEndsIsGivenUpOn() {
    for (byte[] start : List.of(latin("\u00FF\u00D8\u00FF"), fixture("base.png"))) {
      Endless stream = new Endless(start);
      assertThat(score(stream).status()).isEqualTo(Status.TOO_LARGE);
      assertThat(stream.given).isLessThan(130L << 20);
    }
  }

  @Test
  void tooManyPixelsAreRefusedFromTheHeader() {
    byte[] png = fixture("base.png");
    ByteBuffer.wrap(png).putInt(16, 50_000).putInt(20, 40_000);
    Endless stream = new Endless(png);
    assertThat(score(stream).error()).contains("50000x40000");
    assertThat(stream.given).isLessThan(1 << 17);
  }

  @Test
  void aLongStreamIsReadWhole() {
    byte[] large =
        Decoding.join(
            latin("P6 640 480 255 "),
            Decoding.packed(
                Arrays.stream(Fixtures.leaves(640, 480, 1).pixels()).asLongStream().toArray(), 24));
    assertThat(score(new ByteArrayInputStream(large)).orThrow())
        .isEqualTo(
            Fixtures.ENGINE.score(Source.of("", Fixtures.leaves(640, 480, 1)), MODEL).orThrow());
  }

  @Test
  void aStreamThatThrowsCostsOnlyItsOwnRow() {
    List<Source> sources = new ArrayList<>();
    for (Throwable thrown :
        List.of(
            new IOException("reset"),
            new UncheckedIOException(new IOException("reset")),
            new IllegalStateException("reset"),
            new Exception("reset"))) {
      InputStream start = new ByteArrayInputStream(fixture("base.png"), 0, 2000);
      sources.add(Source.of("bad", new SequenceInputStream(start, new BrokenInputStream(thrown))));
      sources.add(Source.of("good", fixture("base.png")));
    }
    List<Result<Double>> results = new ArrayList<>();
    Fixtures.ENGINE.scoreAll(sources, List.of(MODEL), results::add);
    assertThat(results)
        .hasSize(8)
        .allMatch(
            result ->
                result.path().equals("good")
                    ? result.status() == Status.OK
                    : result.error().matches("bad: .*reset"));
  }

  private static Result<Double> scoreUntil(Throwable thrown) {
    InputStream start = new ByteArrayInputStream(fixture("base.png"), 0, 2000);
    return score(new SequenceInputStream(start, new BrokenInputStream(thrown)));
  }

  @Test
  void aTimeoutIsNoDamageAndMayPass() {
    for (IOException timeout :
        List.of(new SocketTimeoutException(), new InterruptedIOException("timed out"))) {
      Result<Double> result = scoreUntil(timeout);
      assertThat(result.error()).endsWith("timed out");
      assertThat(result.retryable()).isTrue();
      assertThat(Thread.interrupted()).isFalse();
    }
  }

  @Test
  void anInterruptionIsNoDamageAndIsNotLost() throws IOException {
    try (PipedInputStream waiting = new PipedInputStream(new PipedOutputStream())) {
      Thread.currentThread().interrupt();
      Result<Double> result = score(waiting);
      assertThat(Thread.interrupted()).isTrue();
      assertThat(result.error()).isEqualTo("in: reading was interrupted");
      assertThat(result.retryable()).isTrue();
    }
  }

  @Test
  void aBadFileIsNotWorthAnotherTry(@TempDir Path folder) throws IOException {
    Path cut = Files.write(folder.resolve("cut.png"), Arrays.copyOf(fixture("base.png"), 2000));
    Path loop = Files.createSymbolicLink(folder.resolve("loop"), folder.resolve("loop"));
    for (Path bad :
        List.of(cut, folder, loop, folder.resolve("gone.png"), cut.resolve("under.png"))) {
      Result<Double> result = Fixtures.ENGINE.score(Source.of(bad), MODEL);
      assertThat(result.status()).isEqualTo(Status.UNREADABLE);
      assertThat(result.retryable()).as(result.error()).isFalse();
    }
    assertThat(scoreUntil(new IOException("Input/output error")).retryable()).isTrue();
  }

  @Test
  void aShardWhoseStreamFailsMayPassButOneThatIsCutShortWillNot() {
    byte[] tar = Shards.TAR.of(Map.of("1.png", fixture("base.png"), "2.png", fixture("base.png")));
    for (boolean failing : new boolean[] {false, true}) {
      InputStream rest = failing ? new BrokenInputStream() : InputStream.nullInputStream();
      InputStream in = new SequenceInputStream(new ByteArrayInputStream(tar, 0, 20_000), rest);
      List<Result<Double>> results = new ArrayList<>();
      Fixtures.ENGINE.scoreAll(Walk.shard("s", in), List.of(MODEL), results::add);
      assertThat(results).extracting(Result::status).containsExactly(Status.OK, Status.UNREADABLE);
      assertThat(results).extracting(Result::retryable).containsExactly(false, failing);
    }
  }

  @Test
  void aVideoNamesTheCommandForIt(@TempDir Path folder) throws IOException {
    Path unmarked = Files.write(folder.resolve("capture.ts"), new byte[] {9, 8, 7, 6, 5});
    Path misnamed = Files.write(folder.resolve("film.jpg"), latin("\0\0\0\30ftypmp42\0\0\0\0"));
    for (Path video : List.of(unmarked, misnamed)) {
      assertThat(Fixtures.ENGINE.score(Source.of(video), MODEL).error()).contains("fovea screen");
    }
  }
}
