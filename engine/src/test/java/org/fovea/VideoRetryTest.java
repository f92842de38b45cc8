package org.fovea;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.SocketTimeoutException;
import org.apache.commons.io.input.BrokenInputStream;
import org.fovea.testkit.Footage;
import org.junit.jupiter.api.Test;

class VideoRetryTest {
  @Test
  void aStreamThatFailsMayBeTriedAgainButOneThatIsCutShortMayNot() {
    byte[] clip = new Footage().then(Footage.Shot.MOVING, 0.4).toBytes();
    try (Engine engine = Engine.open()) {
      for (int length : new int[] {0, clip.length * 2 / 3}) {
        for (boolean fails : new boolean[] {true, false}) {
          VideoResult result =
              engine.screen(
                  cut(clip, length, fails),
                  Model.shipped(Metric.FUSED),
                  ScreenOptions.defaults().withEvery(10),
                  frame -> {});
          assertThat(result.retryable()).as(result.toString()).isEqualTo(fails);
          Result<VideoSignature> signed =
              engine.signVideo(cut(clip, length, fails), FsiOptions.DEFAULT);
          assertThat(signed.retryable()).as(signed.error()).isEqualTo(fails);
        }
      }
    }
  }

  private static Source cut(byte[] clip, int length, boolean fails) {
    InputStream rest =
        fails
            ? new BrokenInputStream(new SocketTimeoutException("timed out"))
            : InputStream.nullInputStream();
    return Source.of(
        "clip", new SequenceInputStream(new ByteArrayInputStream(clip, 0, length), rest));
  }
}
