package org.fovea.video.screening;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.fovea.Fault;
import org.fovea.FrameResult;
import org.fovea.Picture;
import org.fovea.ScreenListener;
import org.fovea.ScreenOptions;
import org.fovea.Segment;
import org.fovea.frames.Coding;
import org.fovea.frames.Moment;
import org.fovea.frames.Stretch;
import org.fovea.text.Timecodes;
import org.fovea.video.ScorePool;
import org.jspecify.annotations.Nullable;

/**
 * The way from measured frames to what the caller hears: evidence, verdicts, segments and shots.
 */
final class Review {
  private final ScreenOptions options;
  private final ScreenListener listener;
  private final Timecodes timecodes;
  private final ScorePool scores;
  private final Contenders contenders = new Contenders();
  private final Resolver resolver;
  private final Segmenter segmenter;
  private final Shots shots;
  private final List<Segment> segments = new ArrayList<>();
  private @Nullable Frame latest;
  private Optional<Still> damaged = Optional.empty();
  private double start;
  private double end;

  /** The scores that count go to the pool. */
  Review(
      ScreenOptions options,
      List<Detector> detectors,
      Timecodes timecodes,
      ScorePool scores,
      ScreenListener listener) {
    this.options = options;
    this.listener = listener;
    this.timecodes = timecodes;
    this.scores = scores;
    shots = new Shots(timecodes, listener);
    segmenter =
        new Segmenter(
            options,
            (run, after) ->
                report(run.kind(), new Stretch(run.start(), after), run.isFade(), run.still()),
            this::settled);
    resolver = new Resolver(detectors, segmenter::add);
  }

  /** The picture is there if the caller wants shots' best frames. */
  void add(Moment moment, Coding coding, Look look, Optional<Picture> picture) {
    start = latest == null ? moment.time() : start;
    Frame frame = Frame.after(latest, moment, coding, look, options);
    latest = frame;
    damaged = coding.damaged() ? look.still() : damaged;
    contenders.add(frame, picture);
    resolver.add(frame);
  }

  private void settled(Verdict verdict) {
    verdict.score().ifPresent(score -> scores.add(score.value()));
    shots.add(verdict, contenders.take(verdict.frame()));
    FrameResult result = verdict.result();
    listener.frame(result);
    Optional<Still> still = verdict.frame().look().still();
    still.ifPresent(small -> listener.thumbnail(result, small.thumbnail()));
    still.flatMap(Still::closeUp).ifPresent(crop -> listener.closeUp(result, crop));
  }

  /** Takes damage to the stream, which may lie between the frames that were chosen. */
  void damage(Stretch stretch) {
    report(
        Fault.DAMAGED,
        stretch,
        false,
        damaged.or(() -> Optional.ofNullable(latest).flatMap(frame -> frame.look().still())));
    damaged = Optional.empty();
  }

  private void report(Fault kind, Stretch stretch, boolean fade, Optional<Still> still) {
    double from = stretch.start().time();
    double to = stretch.end().time();
    Segment segment =
        new Segment(
            kind,
            from,
            to,
            fade,
            stretch.start().index(),
            stretch.lastIndex(),
            timecodes.at(from),
            timecodes.at(to));
    segments.add(segment);
    end = Math.max(end, to);
    listener.segment(segment, still.map(Still::thumbnail));
    still.flatMap(Still::closeUp).ifPresent(crop -> listener.closeUp(segment, crop));
  }

  /** {@code after} is the frame that would follow the last. */
  void finish(Moment after) {
    end = Math.max(end, after.time());
    resolver.finish(after);
    segmenter.finish(after);
    shots.finish(after);
    segments.sort(Comparator.comparingDouble(Segment::start));
  }

  /** In order of their start, once finished. */
  List<Segment> segments() {
    return List.copyOf(segments);
  }

  /** The share of the time that lies in a segment which is no fade, once finished. */
  OptionalDouble faultyShare() {
    double faulty = 0;
    double covered = start;
    for (Segment segment : segments) {
      if (!segment.fade() && segment.end() > covered) {
        faulty += segment.end() - Math.max(covered, segment.start());
        covered = segment.end();
      }
    }
    return end > start ? OptionalDouble.of(faulty / (end - start)) : OptionalDouble.empty();
  }

  OptionalDouble motion() {
    return shots.motion();
  }
}
