package org.fovea.rows;

import static java.lang.Double.NaN;
import static org.fovea.rows.Column.objects;
import static org.fovea.rows.Column.real;
import static org.fovea.rows.Column.side;
import static org.fovea.rows.Column.text;
import static org.fovea.rows.Column.words;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.fovea.FrameDistance;
import org.fovea.FrameResult;
import org.fovea.OutputRow;
import org.fovea.Segment;
import org.fovea.Shot;
import org.fovea.VideoComparison;
import org.fovea.VideoFacts;
import org.fovea.VideoResult;
import org.fovea.View;
import org.jspecify.annotations.Nullable;

/** The fields of the rows of a video and its parts. A new one goes after the old ones. */
public final class VideoColumns {
  public static final int TIME_DECIMALS = 3;
  private static final int MOTION_DECIMALS = 2;

  /** In a file of its own, a segment, a shot or a frame has its video's {@code path} first. */
  public static final List<Column<Segment>> SEGMENT =
      List.of(
          text("kind", Segment::kind, "The fault."),
          time("start", Segment::start),
          time("end", Segment::end),
          Column.of(
              "fade", Column.Type.BOOLEAN, Segment::fade, "Whether it is no fault, but a fade."),
          index("first_frame", Segment::firstFrame),
          index("last_frame", Segment::lastFrame),
          timecode("start_timecode", Segment::startTimecode),
          timecode("end_timecode", Segment::endTimecode));

  public static final List<Column<VideoResult>> VIDEO =
      List.of(
          Column.of(
              "path",
              Column.Type.TEXT,
              VideoResult::path,
              "The file, or the name given to other input."),
          text("status", VideoResult::status, "ok, flat, too-small, too-large or unreadable."),
          Column.of("frames", Column.Type.LONG, VideoResult::frames, "How many were screened."),
          side("width", VideoResult::width, "Of the first upright frame."),
          side("height", VideoResult::height, "Of the first upright frame."),
          score("mean", VideoResult::mean, "Of the frames' scores."),
          score("min", VideoResult::min, "The lowest score."),
          score("p5", VideoResult::p5, "The score that one frame in twenty falls under."),
          objects("segments", VideoResult::segments, SEGMENT, "The faults and fades."),
          text(
              "error",
              VideoResult::error,
              "The file and the cause, even if a damaged video was scored."),
          text("metric", VideoResult::metric, "What scored the frames."),
          text("backend", VideoResult::backend, "What did the arithmetic."),
          text("model", VideoResult::model, "The model's name and checksum."),
          text(
              "view",
              video -> video.view().map(View::toString).orElse(""),
              "The screen that it was scaled to fit."),
          score(
              "faulty_share",
              VideoResult::faultyShare,
              "How much of the screened time lies in a fault, from 0 to 1."),
          motion(VideoResult::motion),
          real(
              "duration",
              TIME_DECIMALS,
              video ->
                  video
                      .facts()
                      .map(VideoFacts::duration)
                      .filter(seconds -> seconds > 0)
                      .orElse(NaN),
              "In seconds."),
          real(
              "frame_rate",
              TIME_DECIMALS,
              video -> video.facts().map(VideoFacts::frameRate).orElse(NaN),
              "The nominal frames in a second."),
          text(
              "codec",
              video -> video.facts().map(VideoFacts::codec).orElse(""),
              "As FFmpeg names it."),
          text(
              "crop",
              video -> video.facts().map(VideoFacts::crop).orElse(""),
              "The picture inside its bars, as FFmpeg's W:H:X:Y."));

  public static final List<Column<Shot>> SHOT =
      List.of(
          time("start", Shot::start),
          time("end", Shot::end),
          index("first_frame", Shot::firstFrame),
          index("last_frame", Shot::lastFrame),
          timecode("start_timecode", Shot::startTimecode),
          timecode("end_timecode", Shot::endTimecode),
          score("score", Shot::score, "The mean of its frames' scores."),
          motion(Shot::motion),
          index("best_frame", shot -> shot.best().map(FrameResult::index).orElse(null)),
          time("best_time", shot -> shot.best().map(FrameResult::time).orElse(NaN)),
          score(
              "best_score",
              shot -> shot.best().map(FrameResult::score).orElseGet(OptionalDouble::empty),
              "The best frame's."));

  /** In a file of shots, this follows the exported {@code image}. */
  public static final List<Column<Shot>> SHOT_START =
      List.of(text("transition", Shot::transition, "cut, fade or dissolve."));

  public static final List<Column<FrameResult>> FRAME =
      List.of(
          index("index", FrameResult::index),
          time("time", FrameResult::time),
          score("score", FrameResult::score, "Null if it is black, flat or fading."),
          words("flags", FrameResult::flags, "The kinds of the segments that it lies in."));

  /** A copy's row has these after {@link ImageColumns#FSI}, whose score is the mean distance. */
  public static final List<Column<VideoComparison>> COMPARISON =
      List.of(
          Column.of("frames", Column.Type.LONG, VideoComparison::frames, "How many were compared."),
          distance("max", VideoComparison::max),
          time("max_time", copy -> copy.maxTime().orElse(NaN)),
          Column.of(
              "offset",
              Column.Type.LONG,
              copy -> copy.offset().isPresent() ? (Object) (long) copy.offset().getAsInt() : null,
              "The frames by which the copy is late."));

  public static final List<Column<FrameDistance>> FRAME_OF_A_COPY =
      List.of(
          index("index", FrameDistance::index),
          time("time", FrameDistance::time),
          distance("score", FrameDistance::distance));

  private VideoColumns() {}

  /** The row of a part of the video at this path. */
  public static <R> OutputRow part(String path, List<Column<R>> columns, R part) {
    return Column.fill(new OutputRow().with("path", path), columns, part);
  }

  private static <R> Column<R> time(String name, ToDoubleFunction<R> seconds) {
    return real(name, TIME_DECIMALS, seconds, "In seconds from the first frame.");
  }

  private static <R> Column<R> timecode(String name, Function<R, Object> label) {
    return text(name, label, "As SMPTE has it.");
  }

  private static <R> Column<R> index(String name, Function<R, @Nullable Object> frame) {
    return Column.of(name, Column.Type.LONG, frame, "Among all the frames, from 0.");
  }

  private static <R> Column<R> score(String name, Function<R, OptionalDouble> value, String help) {
    return real(name, ImageColumns.SCORE_DECIMALS, of -> value.apply(of).orElse(NaN), help);
  }

  private static <R> Column<R> distance(String name, Function<R, OptionalDouble> value) {
    return real(
        name,
        ImageColumns.SIGNATURE_DECIMALS,
        of -> value.apply(of).orElse(NaN),
        "From the original.");
  }

  private static <R> Column<R> motion(Function<R, OptionalDouble> value) {
    return real(
        "motion",
        MOTION_DECIMALS,
        of -> value.apply(of).orElse(NaN),
        "The mean change from frame to frame, in levels of 255.");
  }
}
