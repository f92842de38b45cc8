package org.fovea.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HexFormat;
import org.fovea.Picture;
import org.fovea.cli.output.Json;
import org.fovea.image.OpenCv;
import org.fovea.image.Pictures;
import org.fovea.metric.TrainedModel;
import org.fovea.models.file.Sha256;
import org.fovea.text.Row;
import org.fovea.video.ScorePool;

/** Puts a report's data, style and script into one page that asks for nothing else. */
final class Page {
  private static final int BARS = 40;
  private static final int THUMBNAIL_SIDE = 360;
  private static final int THUMBNAIL_QUALITY = 85;

  private Page() {}

  static String html(Row data) {
    String script = resource("report.js");
    String digest =
        Base64.getEncoder()
            .encodeToString(HexFormat.of().parseHex(Sha256.hex(script.getBytes(UTF_8))));
    // The data goes in last, so that no file's name is taken for a marker; with no "<" left in
    // it, none can end its element.
    return resource("report.html")
        .replace("@STYLE@", resource("report.css"))
        .replace("@DIGEST@", digest)
        .replace("@SCRIPT@", script)
        .replace("@DATA@", Json.of(data).replace("<", "\\u003c"));
  }

  private static String resource(String name) {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      // A browser hashes the script after changing its line ends.
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8).replace("\r", "");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A model's scale, and how the scores lie on it. */
  static Row scale(TrainedModel model, ScorePool scores) {
    return new Row()
        .with("model", model.id())
        .with("low", model.range().low())
        .with("high", model.range().high())
        .with("higherIsBetter", model.higherIsBetter())
        .with("mean", scores.mean(), 1)
        .with("counts", scores.histogram(BARS));
  }

  /** A small JPEG, as the address of an image element. */
  static String thumbnail(Picture picture) {
    double factor = (double) THUMBNAIL_SIDE / Math.max(picture.width(), picture.height());
    byte[] jpeg =
        OpenCv.jpeg(factor < 1 ? Pictures.scaled(picture, factor) : picture, THUMBNAIL_QUALITY);
    return "data:image/jpeg;base64," + Base64.getEncoder().encodeToString(jpeg);
  }
}
