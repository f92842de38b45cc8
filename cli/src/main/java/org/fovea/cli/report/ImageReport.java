package org.fovea.cli.report;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.fovea.Model;
import org.fovea.Source;
import org.fovea.image.ImageDecoder;
import org.fovea.image.InputException;
import org.fovea.image.SizeGate;
import org.fovea.metric.TrainedModel;
import org.fovea.text.Row;
import org.fovea.video.ScorePool;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of {@code score} into a page. */
public final class ImageReport {
  private static final int THUMBNAILS = 12;

  private record Entry(
      String path, List<@Nullable BigDecimal> scores, String size, String status, String error) {}

  private final List<TrainedModel> models;
  private final List<ScorePool> pools;
  private final List<Entry> entries = new ArrayList<>();

  public ImageReport(List<Model> models) {
    this.models = models.stream().map(TrainedModel.class::cast).toList();
    pools = this.models.stream().map(model -> new ScorePool(model.range())).toList();
  }

  /** Takes one image's rows, one for each model. */
  public void add(List<Row> rows) {
    List<@Nullable BigDecimal> scores = new ArrayList<>();
    Row telling = rows.get(0);
    for (int i = 0; i < rows.size(); i++) {
      String score = rows.get(i).text("score");
      scores.add(score.isEmpty() ? null : new BigDecimal(score));
      if (score.isEmpty()) {
        telling = rows.get(i);
      } else {
        pools.get(i).add(Double.parseDouble(score));
      }
    }
    String size =
        telling.text("width").isEmpty() ? "" : telling.text("width") + "×" + telling.text("height");
    entries.add(
        new Entry(
            telling.text("path"), scores, size, telling.text("status"), telling.text("error")));
  }

  /** The page. The worst pictures are read again for their thumbnails. */
  public String html(SizeGate gate) {
    return Page.html(
        new Row()
            .with("kind", "images")
            .with(
                "scales",
                IntStream.range(0, models.size())
                    .mapToObj(i -> Page.scale(models.get(i), pools.get(i)))
                    .toList())
            .with("worst", worst(gate))
            .with(
                "rows",
                entries.stream()
                    .map(
                        entry ->
                            List.of(
                                entry.path, entry.status, entry.error, entry.size, entry.scores))
                    .toList()));
  }

  private List<Row> worst(SizeGate gate) {
    Comparator<Entry> rising = Comparator.comparing(entry -> requireNonNull(entry.scores.get(0)));
    List<Entry> worst =
        entries.stream()
            .filter(entry -> entry.scores.get(0) != null)
            .sorted(models.get(0).higherIsBetter() ? rising : rising.reversed())
            .limit(THUMBNAILS)
            .toList();
    return worst.stream()
        .map(
            entry ->
                new Row()
                    .with("path", entry.path)
                    .with("score", entry.scores.get(0))
                    .with("image", thumbnail(entry.path, gate)))
        .toList();
  }

  /** Empty if the file has gone, or was a pipe, which cannot be read twice. */
  private static String thumbnail(String path, SizeGate gate) {
    try {
      return Files.isRegularFile(Path.of(path))
          ? Page.thumbnail(ImageDecoder.decode(Source.of(Path.of(path)), gate))
          : "";
    } catch (InputException | InvalidPathException e) {
      return "";
    }
  }
}
