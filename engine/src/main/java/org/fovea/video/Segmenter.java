package org.fovea.video;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.fovea.Fault;
import org.fovea.FrameResult;
import org.fovea.ScreenOptions;
import org.fovea.Segment;
import org.fovea.Threshold;

/**
 * Joins frames into segments that have one cause each. Another state, sound video included, takes
 * over only once it has lasted; the frames in doubt are held back until then, so that every frame's
 * flags agree with the segments.
 */
final class Segmenter {
  /** A fault goes on through a shorter lull, such as one clean key frame. */
  private static final double LULL = 0.3;

  /** Scores wander, so a low one must last this many times as long as another fault. */
  private static final double LOW_QUALITY_PATIENCE = 2.5;

  private final double seconds;
  private final Consumer<FrameResult> out;
  private final List<Segment> segments = new ArrayList<>();
  private final List<Finding> doubtful = new ArrayList<>();
  private Optional<Fault> current = Optional.empty();
  private double since;

  Segmenter(ScreenOptions options, Consumer<FrameResult> out) {
    seconds = options.threshold(Threshold.SECONDS);
    this.out = out;
  }

  void add(Finding finding) {
    weigh(finding.time());
    doubtful.add(finding);
    if (finding.fault().equals(current)) {
      release();
    }
  }

  /** Lets the commonest state among the doubtful frames take over, if they have lasted to now. */
  private void weigh(double now) {
    if (doubtful.isEmpty()) {
      return;
    }
    Optional<Fault> challenger = commonest();
    double needed =
        challenger
            .map(fault -> fault == Fault.LOW_QUALITY ? LOW_QUALITY_PATIENCE * seconds : seconds)
            .orElse(LULL);
    if (now - doubtful.get(0).time() + Sampling.SLACK >= needed) {
      change(challenger, doubtful.get(0).time());
      release();
    }
  }

  private Optional<Fault> commonest() {
    Map<Optional<Fault>, Long> votes =
        doubtful.stream()
            .collect(
                Collectors.groupingBy(Finding::fault, LinkedHashMap::new, Collectors.counting()));
    return Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private void change(Optional<Fault> next, double time) {
    current.ifPresent(kind -> segments.add(new Segment(kind, since, time)));
    current = next;
    since = time;
  }

  private void release() {
    for (Finding finding : doubtful) {
      Set<Fault> flags = EnumSet.noneOf(Fault.class);
      current.ifPresent(flags::add);
      if (finding.damaged()) {
        flags.add(Fault.DAMAGED);
      }
      out.accept(
          new FrameResult(
              finding.moment().index(),
              finding.time(),
              finding.score(),
              Collections.unmodifiableSet(flags)));
    }
    doubtful.clear();
  }

  List<Segment> finish(double end) {
    weigh(end);
    if (!doubtful.isEmpty() && commonest().isEmpty()) {
      change(Optional.empty(), doubtful.get(0).time());
    }
    release();
    change(Optional.empty(), end);
    return segments;
  }
}
