package org.fovea.cli.report;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.fovea.Picture;
import org.fovea.Segment;

/** A thumbnail for each segment of a video; of very many, for the longest faults. */
final class SegmentPictures {
  private static final int MOST = 120;

  private final NavigableMap<Segment, String> images =
      new TreeMap<>(
          Comparator.comparing(Segment::fade)
              .thenComparingDouble(segment -> segment.start() - segment.end())
              .thenComparingDouble(Segment::start)
              .thenComparing(Segment::kind));

  void add(Segment segment, Picture thumbnail) {
    images.put(segment, Page.thumbnail(thumbnail));
    if (images.size() > MOST) {
      images.pollLastEntry();
    }
  }

  /** In the order of these segments; empty for one that has none. */
  List<String> of(List<Segment> segments) {
    return segments.stream().map(segment -> images.getOrDefault(segment, "")).toList();
  }
}
