package org.fovea.video.screening;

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
import java.util.stream.Stream;
import org.fovea.Fault;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.frames.Moment;
import org.fovea.frames.Sampling;
import org.jspecify.annotations.Nullable;

/**
 * Joins frames into runs that have one cause each. Another state, sound video included, takes over
 * only once it has lasted; the frames in doubt are held back until then, so that every frame's
 * flags agree with the segments.
 */
final class Segmenter {
  /** Takes each run when it ends. */
  interface Sink {
    void accept(Run run, Moment end);
  }

  /** A fault goes on through a shorter lull, such as one clean key frame. */
  private static final double LULL = 0.3;

  /** Scores wander, so a low one must last this many times as long as another fault. */
  private static final double LOW_QUALITY_PATIENCE = 2.5;

  /** A shot goes on after a dropout if its layout correlates this well across it. */
  private static final double SAME_SHOT = 0.7;

  private final double seconds;
  private final Sink sink;
  private final Consumer<Verdict> next;
  private final List<Verdict> doubtful = new ArrayList<>();
  private Optional<Run> current = Optional.empty();
  private Optional<Run> glitch = Optional.empty();
  private @Nullable Verdict settled;

  Segmenter(ScreenOptions options, Sink sink, Consumer<Verdict> next) {
    seconds = options.threshold(Threshold.SECONDS);
    this.sink = sink;
    this.next = next;
  }

  void add(Verdict verdict) {
    weigh(verdict.frame().time());
    if (endsDropout(verdict)) {
      takeOver(doubtful.get(0).cause());
    }
    if (verdict.fade() && !isCurrent(verdict.cause())) {
      // A fade counts however short it is, with any blank frames that led up to it.
      int start = doubtful.size();
      while (start > 0 && doubtful.get(start - 1).cause().equals(verdict.cause())) {
        start--;
      }
      release(start);
      doubtful.add(verdict);
      takeOver(verdict.cause());
      return;
    }
    doubtful.add(verdict);
    if (isCurrent(verdict.cause())) {
      release(doubtful.size());
    }
  }

  private boolean isCurrent(Optional<Fault> fault) {
    return current.map(Run::kind).equals(fault);
  }

  /**
   * A blank within a shot that is too long for a glitch counts, unless the caller wants patience.
   */
  private boolean endsDropout(Verdict verdict) {
    return settled != null
        && !doubtful.isEmpty()
        && seconds <= ScreenOptions.defaults().threshold(Threshold.SECONDS)
        && !verdict.frame().isBlank()
        && verdict.frame().index() - doubtful.get(0).frame().index() > Glitches.LONGEST
        && doubtful.stream().allMatch(held -> held.frame().isBlank())
        && settled.frame().sketch().likeness(verdict.frame().sketch()) > SAME_SHOT;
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
    if (now - doubtful.get(0).frame().time() + Sampling.SLACK >= needed) {
      takeOver(challenger);
    }
  }

  private Optional<Fault> commonest() {
    Map<Optional<Fault>, Long> votes =
        doubtful.stream()
            .collect(
                Collectors.groupingBy(
                    verdict -> verdict.cause(), LinkedHashMap::new, Collectors.counting()));
    return Collections.max(votes.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  private void takeOver(Optional<Fault> state) {
    Moment start = doubtful.get(0).frame().moment();
    current.ifPresent(run -> sink.accept(run, start));
    current = state.map(kind -> new Run(kind, start));
    release(doubtful.size());
  }

  private void release(int count) {
    for (Verdict verdict : doubtful.subList(0, count)) {
      Moment moment = verdict.frame().moment();
      if (verdict.isGlitch()) {
        glitch = glitch.or(() -> Optional.of(new Run(Fault.GLITCH, moment)));
      } else {
        glitch.ifPresent(run -> sink.accept(run, moment));
        glitch = Optional.empty();
      }
      Set<Fault> flags = EnumSet.noneOf(Fault.class);
      for (Run run : Stream.concat(glitch.stream(), current.stream()).toList()) {
        run.add(verdict);
        flags.add(run.kind());
      }
      if (verdict.frame().coding().damaged()) {
        flags.add(Fault.DAMAGED);
      }
      settled = verdict;
      next.accept(verdict.flagged(flags));
    }
    doubtful.subList(0, count).clear();
  }

  void finish(Moment end) {
    weigh(end.time());
    if (!doubtful.isEmpty() && commonest().isEmpty()) {
      takeOver(Optional.empty());
    }
    release(doubtful.size());
    current.ifPresent(run -> sink.accept(run, end));
  }
}
