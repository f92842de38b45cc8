package org.fovea.text;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.fovea.FrameResult;
import org.fovea.Metric;
import org.fovea.Result;
import org.fovea.Segment;
import org.fovea.VideoResult;
import org.jspecify.annotations.Nullable;

/** The fields of result rows, which scripts rely on. */
public final class Rows {
  private static final int SCORE_DECIMALS = 4;
  public static final int TIME_DECIMALS = 3;
  private static final int SIGNATURE_DECIMALS = 6;

  private Rows() {}

  public static Row score(Result<Double> result) {
    int decimals = decimals(result.metric());
    return of(
        result,
        row ->
            row.with(
                "score",
                result.value().map(value -> Numbers.rounded(value, decimals)).orElse(null)));
  }

  public static int decimals(Metric metric) {
    return metric == Metric.FSI ? SIGNATURE_DECIMALS : SCORE_DECIMALS;
  }

  /** An image's row, with whatever {@code value} adds in the place of a score. */
  public static Row of(Result<?> result, Consumer<Row> value) {
    Row row = new Row().with("path", result.path()).with("metric", result.metric());
    value.accept(row);
    return row.with("status", result.status())
        .with("error", orNull(result.error()))
        .with("width", orNull(result.width()))
        .with("height", orNull(result.height()))
        .with("backend", result.backend())
        .with("model", result.model());
  }

  public static Row video(VideoResult video) {
    return new Row()
        .with("path", video.path())
        .with("status", video.status())
        .with("frames", video.frames())
        .with("width", orNull(video.width()))
        .with("height", orNull(video.height()))
        .with("mean", video.mean(), SCORE_DECIMALS)
        .with("min", video.min(), SCORE_DECIMALS)
        .with("p5", video.p5(), SCORE_DECIMALS)
        .with("segments", video.segments().stream().map(Rows::segment).toList())
        .with("error", orNull(video.error()))
        .with("metric", video.metric())
        .with("backend", video.backend())
        .with("model", video.model());
  }

  private static Row segment(Segment segment) {
    return new Row()
        .with("kind", segment.kind())
        .with("start", segment.start(), TIME_DECIMALS)
        .with("end", segment.end(), TIME_DECIMALS);
  }

  public static Row frame(String path, FrameResult frame) {
    Set<String> flags =
        frame.flags().stream().map(Names::of).collect(Collectors.toCollection(LinkedHashSet::new));
    return frame(path, frame.index(), frame.time())
        .with("score", frame.score(), SCORE_DECIMALS)
        .with("flags", flags);
  }

  /** The fields that say which frame a row is about. */
  public static Row frame(String path, long index, double time) {
    return new Row().with("path", path).with("index", index).with("time", time, TIME_DECIMALS);
  }

  private static @Nullable String orNull(String text) {
    return text.isEmpty() ? null : text;
  }

  private static @Nullable Integer orNull(int side) {
    return side == 0 ? null : side;
  }
}
