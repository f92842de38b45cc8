package org.fovea.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.fovea.FrameResult;
import org.fovea.Picture;
import org.fovea.VideoResult;
import org.fovea.metric.TrainedModel;
import org.fovea.text.Row;
import org.fovea.text.Rows;
import org.fovea.video.ScorePool;

/**
 * Gathers the results of {@code screen} into a page. Each video's frames come before its result.
 */
public final class VideoReport {
  /** Only this many videos, the worst, keep a timeline and thumbnails; all are in the table. */
  private static final int DETAILED = 100;

  private record Detail(int row, double faultSeconds, double goodness, Row cells) {}

  private static final Comparator<Detail> WORST_FIRST =
      Comparator.<Detail>comparingDouble(detail -> -detail.faultSeconds)
          .thenComparingDouble(Detail::goodness)
          .thenComparingInt(Detail::row);

  private final TrainedModel model;
  private final ScorePool scores;
  private final List<Row> rows = new ArrayList<>();
  private final NavigableSet<Detail> details = new TreeSet<>(WORST_FIRST);
  private Trace trace = new Trace();
  private WorstFrames worst;

  public VideoReport(TrainedModel model) {
    this.model = model;
    scores = new ScorePool(model.range());
    worst = new WorstFrames(model.range());
  }

  public void scored(double time, double score, Picture picture) {
    scores.add(score);
    worst.add(time, score, picture);
  }

  public void frame(FrameResult frame) {
    trace.add(frame);
  }

  public void add(VideoResult result) {
    if (result.frames() > 0) {
      double seconds =
          result.segments().stream().mapToDouble(segment -> segment.end() - segment.start()).sum();
      Row cells = trace.toRow().with("row", rows.size()).with("worst", worst.toRows());
      details.add(
          new Detail(rows.size(), seconds, model.range().goodness(result.mean().orElse(0)), cells));
      if (details.size() > DETAILED) {
        details.pollLast();
      }
    }
    rows.add(Rows.video(result));
    trace = new Trace();
    worst = new WorstFrames(model.range());
  }

  public String html() {
    return Page.html(
        new Row()
            .with("kind", "videos")
            .with("scales", List.of(Page.scale(model, scores)))
            .with("details", details.stream().map(Detail::cells).toList())
            .with("rows", rows));
  }
}
