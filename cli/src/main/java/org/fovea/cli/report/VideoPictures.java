package org.fovea.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.fovea.FrameResult;
import org.fovea.Picture;
import org.fovea.ScoreRange;
import org.fovea.Segment;
import org.fovea.VideoResult;
import org.fovea.cli.output.Figures;
import org.fovea.cli.output.Figures.Figure;

/** Chooses what a report shows of one video: its segments, or else its worst frames. */
public final class VideoPictures {
  /** Of very many segments, the longest faults get a picture. */
  private static final int MOST_SEGMENTS = 120;

  private static final int WORST_FRAMES = 6;

  /** Worst frames lie these seconds apart; further into a long video, it grows with the time. */
  private static final double APART = 1.5;

  private static final double APART_SHARE = 0.005;

  /** High, so that the faults that a close-up shows are the video's own. */
  private static final int CLOSE_UP_QUALITY = 95;

  private static final class Frame {
    final FrameResult result;
    final Picture thumbnail;
    Optional<Picture> closeUp = Optional.empty();

    Frame(FrameResult result, Picture thumbnail) {
      this.result = result;
      this.thumbnail = thumbnail;
    }
  }

  private final NavigableMap<Segment, Figure> segments =
      new TreeMap<>(
          Comparator.comparing(Segment::fade)
              .thenComparingDouble(segment -> segment.start() - segment.end())
              .thenComparingDouble(Segment::start)
              .thenComparing(Segment::kind));
  private final Comparator<Frame> worstFirst;
  private final List<Frame> worst = new ArrayList<>();

  public VideoPictures(ScoreRange range) {
    worstFirst =
        Comparator.comparingDouble(frame -> range.goodness(frame.result.score().orElseThrow()));
  }

  public void thumbnail(Segment segment, Picture thumbnail) {
    segments.put(segment, new Figure(Page.thumbnail(thumbnail), "", 0, 0));
    if (segments.size() > MOST_SEGMENTS) {
      segments.pollLastEntry();
    }
  }

  public void closeUp(Segment segment, Picture crop) {
    segments.computeIfPresent(
        segment, (key, figure) -> new Figure(figure.image(), address(crop), 0, 0));
  }

  public void thumbnail(FrameResult result, Picture thumbnail) {
    if (!result.flags().isEmpty() || result.score().isEmpty()) {
      return;
    }
    Frame frame = new Frame(result, thumbnail);
    Predicate<Frame> near =
        other -> result.time() - other.result.time() < Math.max(APART, APART_SHARE * result.time());
    if (worst.stream().filter(near).allMatch(other -> worstFirst.compare(frame, other) < 0)) {
      worst.removeIf(near);
      worst.add(frame);
      worst.sort(worstFirst);
      worst.subList(Math.min(WORST_FRAMES, worst.size()), worst.size()).clear();
    }
  }

  public void closeUp(FrameResult result, Picture crop) {
    worst.stream()
        .filter(frame -> frame.result.equals(result))
        .forEach(frame -> frame.closeUp = Optional.of(crop));
  }

  private static String address(Picture crop) {
    return Page.thumbnail(crop, Integer.MAX_VALUE, CLOSE_UP_QUALITY);
  }

  public Figures of(VideoResult video) {
    return new Figures(
        video.segments().stream()
            .map(segment -> segments.getOrDefault(segment, new Figure("", "", 0, 0)))
            .toList(),
        worst.stream()
            .filter(any -> video.faults().isEmpty())
            .map(
                frame ->
                    new Figure(
                        Page.thumbnail(frame.thumbnail),
                        frame.closeUp.map(VideoPictures::address).orElse(""),
                        frame.result.time(),
                        frame.result.score().orElseThrow()))
            .toList());
  }
}
