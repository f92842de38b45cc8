package org.fovea.video.screening;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.frames.Moment;
import org.fovea.frames.Sampling;
import org.fovea.video.symptoms.Change;
import org.fovea.video.symptoms.Sketch;
import org.jspecify.annotations.Nullable;

/**
 * Tells repeated pictures that are frozen.
 *
 * <p>Stillness is not enough: an encoder gives a quiet scene as repeats of one picture too. A
 * freeze is a picture that was alive, even if only with noise, and stops dead within one shot. It
 * may be repeated, or stay on screen through a gap in the timestamps.
 */
final class Freezes extends Detector {
  /** The frames before a still that show how alive the picture was. */
  private static final int HISTORY = 9;

  /** An encoder goes on refining a repeated picture for this many frames. */
  private static final int SETTLING = 3;

  /** A frame may be still if it changes this many times less than those before it. */
  private static final double DROP = 2.2;

  /** A whole still must change this many times less. */
  private static final double CONTRAST = 5;

  /** In gray levels; a picture that changed by less was already still. */
  private static final double ALIVE = 0.12;

  /** A picture that stopped keeps at least this share of its detail. */
  private static final double KEPT_DETAIL = 0.5;

  /** A key frame codes the same picture anew, with up to this many times the threshold's change. */
  private static final double REFRESH = 12;

  /** A picture that rested for so many seconds, this recently, is a slide's or a quiet scene's. */
  private static final double REST = 0.6;

  private static final double RECENT = 2;

  /** A wait this many times as long as any of those before it is a gap in the timestamps. */
  private static final double GAP = 4;

  /**
   * A frame, against the one before.
   *
   * @param pace the seconds that each frame between the two took
   */
  private record Entry(Frame frame, double pace) {
    Change change() {
      return frame.link().change();
    }

    boolean isNewView() {
      return frame.link().isNewView();
    }
  }

  private final double threshold;
  private final double seconds;
  private final Deque<Entry> history = new ArrayDeque<>();

  /** The last picture that was new, then its repeats; empty once they have been judged. */
  private final List<Entry> held = new ArrayList<>();

  /**
   * A change that is a key frame if the next frame is still again, and otherwise ends the still.
   */
  private @Nullable Entry suspect;

  private @Nullable Frame last;
  private boolean frozen;
  private int repeats;

  /** When the last rest that was no freeze ended. */
  private double rested = Double.NEGATIVE_INFINITY;

  private double stillSince;
  private boolean showedNothing;

  Freezes(ScreenOptions options) {
    threshold = options.threshold(Threshold.FROZEN);
    seconds = options.threshold(Threshold.FROZEN_SECONDS);
  }

  @Override
  void see(Frame frame) {
    Entry entry = after(last, frame);
    Change change = entry.change();
    boolean still = isStill(change);
    if (last != null && !still && endsGap(last, entry)) {
      // The last new picture, with any repeats of it, is what stayed on screen.
      Optional.ofNullable(suspect).ifPresent(this::restart);
      suspect = null;
      frozen = true;
      release();
    }
    last = frame;
    Entry earlier = suspect;
    suspect = null;
    if (earlier != null && still) {
      repeat(earlier);
    } else if (earlier != null) {
      restart(earlier);
    }
    if (still) {
      repeat(entry);
    } else if (repeats >= SETTLING && change.peak() < REFRESH * threshold && !entry.isNewView()) {
      suspect = entry;
    } else {
      restart(entry);
    }
  }

  private static Entry after(@Nullable Frame before, Frame now) {
    return new Entry(
        now,
        before == null
            ? 0
            : (now.time() - before.time()) / Math.max(1, now.index() - before.index()));
  }

  /** A video of variable rate leaves gaps on purpose, but only where its picture is at rest. */
  private boolean endsGap(Frame before, Entry entry) {
    double usual = history.stream().mapToDouble(Entry::pace).max().orElse(0);
    long skipped = entry.frame.index() - before.index() - 1;
    double wait = entry.frame.time() - before.time() - skipped * usual;
    return !held.isEmpty()
        && !entry.frame.coding().damaged()
        && !before.isScreen()
        && history.size() >= SETTLING
        && wait + Sampling.SLACK >= seconds
        && wait > GAP * usual
        && median(history, Change::mean) > ALIVE;
  }

  /** An encoder's refinements may pass the threshold, but are far smaller than the life before. */
  private boolean isStill(Change change) {
    return change.peak() < threshold
        || (change.peak() < 3 * threshold && DROP * change.mean() < median(history, Change::mean));
  }

  private void repeat(Entry entry) {
    repeats++;
    if (held.isEmpty()) {
      emit(entry);
      return;
    }
    judge(entry.frame.time());
    if (held.isEmpty()) {
      emit(entry);
    } else {
      held.add(entry);
    }
  }

  private void restart(Entry entry) {
    finishStill(entry.frame.time());
    showedNothing = entry.frame.isBlank();
    held.add(entry);
  }

  private void finishStill(double time) {
    judge(time);
    release();
    rested =
        repeats >= SETTLING && !frozen && !showedNothing && time - stillSince >= REST
            ? time
            : rested;
    stillSince = time;
    frozen = false;
    repeats = 0;
  }

  /** Decides on the held frames, if they have been on screen for long enough. */
  private void judge(double now) {
    if (held.size() > 1 && now - held.get(0).frame.time() + Sampling.SLACK >= seconds) {
      frozen = stoppedDead();
      release();
    }
  }

  private boolean stoppedDead() {
    List<Entry> before = new ArrayList<>(history);
    before.add(held.get(0));
    if (before.size() < 3) {
      return false;
    }
    List<Entry> last = before.subList(Math.max(1, before.size() - SETTLING), before.size());
    double life = median(before.subList(1, before.size()), Change::mean);
    double lastChange =
        last.stream().mapToDouble(entry -> entry.change().mean()).max().orElseThrow();
    // In a fast pan every frame looks like a cut.
    boolean cut =
        held.get(0).frame.link().jump()
            || lastChange > 4 * life + 3
            || (held.get(0).isNewView() && !before.get(before.size() - 2).isNewView());
    boolean diedAway = lastChange < 0.5 * life;
    // A picture that turns black or blurred changes less for that reason.
    boolean otherCause =
        held.get(0).frame.symptoms().detail().coarse()
            < KEPT_DETAIL
                * before
                    .get(Math.max(0, before.size() - 1 - SETTLING))
                    .frame
                    .symptoms()
                    .detail()
                    .coarse();
    List<Entry> still = held.subList(1, held.size());
    double rest = median(still, Change::mean);
    boolean dead = rest < ALIVE * threshold || median(still, Change::peak) < threshold;
    return dead
        && life > ALIVE
        && Math.min(life, lastChange) > CONTRAST * rest
        && !cut
        && !diedAway
        && !otherCause
        && isLive(before);
  }

  /** Whether it was footage that stopped, and not a desktop, or a fade or dissolve into a slide. */
  private boolean isLive(List<Entry> before) {
    Sketch first = before.get(0).frame.sketch();
    Frame stopped = before.get(before.size() - 1).frame;
    boolean blended =
        first.distance(stopped.sketch()) > 10
            && before.get(before.size() / 2).frame.sketch().overshoot(first, stopped.sketch(), 1)
                < 0.01;
    // Two pictures that are blended have less detail than either.
    boolean emerged =
        stopped.symptoms().detail().coarse() > 2 * before.get(0).frame.symptoms().detail().coarse()
            && stopped.link().likeness() > 0.99;
    return !blended && !emerged && !stopped.isScreen() && stopped.time() - rested > RECENT;
  }

  private void release() {
    held.forEach(this::emit);
    held.clear();
  }

  private void emit(Entry entry) {
    give(1, Sign.FROZEN, frozen);
    if (!frozen) {
      history.add(entry);
      if (history.size() > HISTORY) {
        history.remove();
      }
    }
  }

  private static double median(Collection<Entry> entries, ToDoubleFunction<Change> measure) {
    return entries.stream()
        .map(Entry::change)
        .mapToDouble(measure)
        .sorted()
        .skip(entries.size() / 2)
        .findFirst()
        .orElse(0);
  }

  @Override
  void finish(Moment end) {
    if (suspect != null) {
      restart(suspect);
    }
    finishStill(end.time());
  }
}
