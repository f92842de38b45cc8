package org.fovea;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows of results, with the fields that docs/cli.md and docs/video.md list. Later releases add
 * fields at the end.
 */
public final class Rows {
  private static final int SCORE_DECIMALS = 4;

  /** The decimals of a time in seconds. */
  public static final int TIME_DECIMALS = 3;

  private static final int SIGNATURE_DECIMALS = 6;

  private static final int MOTION_DECIMALS = 2;

  private Rows() {}

  /** The row of an image's score, signature or distance. */
  public static OutputRow score(Result<Double> result) {
    OutputRow row =
        of(
            result,
            cells ->
                cells.with("score", result.value().orElse(Double.NaN), decimals(result.metric())));
    if (result.metric() != Metric.FSI) {
      row.with("view", orNull(result.view()));
    }
    result.causes().ifPresent(causes -> row.with("causes", words(causes)));
    return row;
  }

  private static Set<String> words(Set<? extends Enum<?>> constants) {
    return constants.stream().map(Names::of).collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** The decimals of a metric's scores. */
  public static int decimals(Metric metric) {
    return metric == Metric.FSI ? SIGNATURE_DECIMALS : SCORE_DECIMALS;
  }

  /** An image's row, with whatever {@code value} adds in the place of a score. */
  public static OutputRow of(Result<?> result, Consumer<OutputRow> value) {
    OutputRow row = new OutputRow().with("path", result.path()).with("metric", result.metric());
    value.accept(row);
    return row.with("status", result.status())
        .with("error", orNull(result.error()))
        .with("width", orNull(result.width()))
        .with("height", orNull(result.height()))
        .with("backend", result.backend())
        .with("model", result.model());
  }

  /** The row of a screened video. */
  public static OutputRow video(VideoResult video) {
    return new OutputRow()
        .with("path", video.path())
        .with("status", video.status())
        .with("frames", video.frames())
        .with("width", orNull(video.width()))
        .with("height", orNull(video.height()))
        .with("mean", video.mean(), SCORE_DECIMALS)
        .with("min", video.min(), SCORE_DECIMALS)
        .with("p5", video.p5(), SCORE_DECIMALS)
        .with(
            "segments",
            video.segments().stream().map(each -> segment(new OutputRow(), each)).toList())
        .with("error", orNull(video.error()))
        .with("metric", video.metric())
        .with("backend", video.backend())
        .with("model", video.model())
        .with("view", orNull(video.view()))
        .with("faulty_share", video.faultyShare(), SCORE_DECIMALS)
        .with("motion", video.motion(), MOTION_DECIMALS);
  }

  /** The row of one segment of a video. */
  public static OutputRow segment(String path, Segment segment) {
    return segment(new OutputRow().with("path", path), segment);
  }

  private static OutputRow segment(OutputRow row, Segment segment) {
    return row.with("kind", segment.kind())
        .with("start", segment.start(), TIME_DECIMALS)
        .with("end", segment.end(), TIME_DECIMALS)
        .with("fade", segment.fade())
        .with("first_frame", segment.firstFrame())
        .with("last_frame", segment.lastFrame())
        .with("start_timecode", segment.startTimecode())
        .with("end_timecode", segment.endTimecode());
  }

  /** The row of one shot of a video. */
  public static OutputRow shot(String path, Shot shot) {
    Optional<FrameResult> best = shot.best();
    return new OutputRow()
        .with("path", path)
        .with("start", shot.start(), TIME_DECIMALS)
        .with("end", shot.end(), TIME_DECIMALS)
        .with("first_frame", shot.firstFrame())
        .with("last_frame", shot.lastFrame())
        .with("start_timecode", shot.startTimecode())
        .with("end_timecode", shot.endTimecode())
        .with("score", shot.score(), SCORE_DECIMALS)
        .with("motion", shot.motion(), MOTION_DECIMALS)
        .with("best_frame", best.map(FrameResult::index).orElse(null))
        .with("best_time", best.map(FrameResult::time).orElse(Double.NaN), TIME_DECIMALS)
        .with(
            "best_score",
            best.map(FrameResult::score).orElseGet(OptionalDouble::empty),
            SCORE_DECIMALS);
  }

  /**
   * The row of a copy of a video: an image's, whose score is the mean distance, and a few more
   * fields.
   */
  public static OutputRow comparison(VideoComparison copy) {
    return score(copy.mean())
        .with("frames", copy.frames())
        .with("max", copy.max(), SIGNATURE_DECIMALS)
        .with("max_time", copy.maxTime(), TIME_DECIMALS);
  }

  /** The row of one frame of a copy. */
  public static OutputRow frame(String path, FrameDistance frame) {
    return frame(path, frame.index(), frame.time())
        .with("score", frame.distance(), SIGNATURE_DECIMALS);
  }

  /** The row of a screened frame. */
  public static OutputRow frame(String path, FrameResult frame) {
    return frame(path, frame.index(), frame.time())
        .with("score", frame.score(), SCORE_DECIMALS)
        .with("flags", words(frame.flags()));
  }

  private static OutputRow frame(String path, long index, double time) {
    return new OutputRow()
        .with("path", path)
        .with("index", index)
        .with("time", time, TIME_DECIMALS);
  }

  private static @Nullable String orNull(Optional<View> view) {
    return view.map(View::toString).orElse(null);
  }

  private static @Nullable String orNull(String text) {
    return text.isEmpty() ? null : text;
  }

  private static @Nullable Integer orNull(int side) {
    return side == 0 ? null : side;
  }
}
