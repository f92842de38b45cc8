package org.fovea.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.fovea.FrameResult;
import org.fovea.Model;
import org.fovea.OutputRow;
import org.fovea.VideoResult;
import org.fovea.cli.output.Figures;
import org.fovea.rows.Column;
import org.fovea.rows.VideoColumns;

/**
 * Gathers a run of {@code screen} into a page. It takes each video's frames, and then its result.
 */
public final class VideoReport {
  /** Only this many videos, the worst, keep a timeline and thumbnails; all are in the table. */
  private static final int DETAILED = 100;

  private record Detail(int row, double faultyShare, double goodness, OutputRow cells) {}

  private static final Comparator<Detail> WORST_FIRST =
      Comparator.<Detail>comparingDouble(detail -> -detail.faultyShare)
          .thenComparingDouble(Detail::goodness)
          .thenComparingInt(Detail::row);

  private final Model model;
  private final Histogram scores;
  private final List<OutputRow> rows = new ArrayList<>();
  private final NavigableSet<Detail> details = new TreeSet<>(WORST_FIRST);
  private Trace trace = new Trace();

  public VideoReport(Model model) {
    this.model = model;
    scores = new Histogram(model);
  }

  public void frame(FrameResult frame) {
    trace.add(frame);
    frame.score().ifPresent(scores::add);
  }

  public void add(VideoResult result, Figures pictures) {
    if (result.frames() > 0) {
      OutputRow cells =
          trace
              .toRow()
              .with("row", rows.size())
              .with("images", rowsOf(pictures.segments()))
              .with("worst", rowsOf(pictures.worst()));
      details.add(
          new Detail(
              rows.size(),
              result.faultyShare().orElse(0),
              model.range().goodness(result.mean().orElse(0)),
              cells));
      if (details.size() > DETAILED) {
        details.pollLast();
      }
    }
    rows.add(Column.row(VideoColumns.VIDEO, result));
    trace = new Trace();
  }

  private static List<OutputRow> rowsOf(List<Figures.Figure> figures) {
    return figures.stream()
        .map(
            figure ->
                new OutputRow()
                    .with("image", figure.image())
                    .with("closeUp", figure.closeUp())
                    .with("time", figure.time(), VideoColumns.TIME_DECIMALS)
                    .with("score", figure.score(), 2))
        .toList();
  }

  /** The page, with a note on the whole run if there is one. */
  public String html(List<String> notes) {
    return Page.html(
        new OutputRow()
            .with("kind", "videos")
            .with("notes", notes)
            .with("scales", List.of(scores.toRow()))
            .with("details", details.stream().map(Detail::cells).toList())
            .with("rows", rows));
  }
}
