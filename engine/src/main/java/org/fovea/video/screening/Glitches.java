package org.fovea.video.screening;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.frames.Moment;
import org.fovea.video.symptoms.Sketch;
import org.jspecify.annotations.Nullable;

/**
 * Tells glitches: a part of the picture turns into something else for a few frames, and then is as
 * it was. A thing that flies past does that too, but it moves before and after.
 */
final class Glitches extends Detector {
  /** In frames. */
  static final int LONGEST = 5;

  /** A patch that moves by more levels than this has been struck. */
  private static final int STRIKE = 24;

  /** Its other changes around that time stay under this share of the strike. */
  private static final double CALM = 0.45;

  /** The frames that show how many patches are usually struck. */
  private static final int HISTORY = 12;

  /** Two lines of text, in patches. */
  private static final int CAPTION_ROWS = 4;

  private final double leastPatches;
  private final List<Frame> ahead = new ArrayList<>();
  private final Deque<Integer> usual = new ArrayDeque<>();
  private @Nullable Frame earlier;
  private @Nullable Frame before;

  Glitches(ScreenOptions options) {
    leastPatches = Math.max(1, options.threshold(Threshold.GLITCH) * Sketch.PATCHES);
  }

  @Override
  void see(Frame frame) {
    ahead.add(frame);
    while (!ahead.isEmpty() && frame.index() - ahead.get(0).index() > LONGEST) {
      advance();
    }
  }

  private void advance() {
    int length = earlier == null || before == null ? 0 : length(earlier, before);
    give(length, Sign.GLITCH, true);
    ahead.subList(0, length).clear();
    Frame frame = ahead.remove(0);
    if (before != null && length == 0) {
      usual.add(struck(before.sketch(), frame.sketch()).length);
      if (usual.size() > HISTORY) {
        usual.remove();
      }
    }
    earlier = before;
    before = frame;
    give(1, Sign.GLITCH, false);
  }

  /** The frames of the glitch that begins with the first frame ahead; 0 if none does. */
  private int length(Frame earlier, Frame before) {
    Frame first = ahead.get(0);
    int[] struck = struck(before.sketch(), first.sketch());
    if (before.isBlank() && first.isBlank()) {
      return 0;
    }
    for (int length = 1; length < ahead.size(); length++) {
      Frame last = ahead.get(length - 1);
      Frame after = ahead.get(length);
      Frame later = ahead.get(Math.min(length + 1, ahead.size() - 1));
      if (after.index() - first.index() > LONGEST) {
        break;
      }
      Window window =
          new Window(
              earlier.sketch(),
              before.sketch(),
              first.sketch(),
              last.sketch(),
              after.sketch(),
              later.sketch());
      boolean dropout =
          ahead.subList(0, length).stream().allMatch(frame -> frame.isBlank()) && !after.isBlank();
      if (dropout ? window.isAbrupt() : !before.isScreen() && heals(struck, window)) {
        return length;
      }
    }
    return 0;
  }

  private boolean heals(int[] struck, Window window) {
    if (struck.length < leastPatches) {
      return false;
    }
    int[] healed = IntStream.of(struck).filter(window::heals).toArray();
    if (healed.length < leastPatches || isCaption(healed)) {
      return false;
    }
    // The second busiest frame, as the busiest may be a cut.
    int busy = usual.stream().sorted(Comparator.reverseOrder()).skip(1).findFirst().orElse(0);
    ConnectedComponent component =
        ConnectedComponent.largest(IntStream.of(healed).filter(window::holds).toArray());
    // A wing beats and an eye blinks, so the less it is like a box, the more it must stand out.
    return (component.size() >= Math.max(leastPatches, 0.25 * busy) && component.fill() >= 0.85)
        || (component.size() >= Math.max(2 * leastPatches, 0.8 * busy) && component.fill() >= 0.65)
        || (healed.length >= 1.3 * busy + 3 * leastPatches
            && healed.length >= 0.5 * (struck.length - busy));
  }

  /** Captions blink in a shallow band low in the frame, and prompts in a short one anywhere. */
  private static boolean isCaption(int[] patchesInOrder) {
    int strays = patchesInOrder.length / 10;
    int top = patchesInOrder[strays] / Sketch.COLUMNS;
    int bottom = patchesInOrder[patchesInOrder.length - 1 - strays] / Sketch.COLUMNS;
    long columns =
        IntStream.of(patchesInOrder).map(patch -> patch % Sketch.COLUMNS).distinct().count();
    return bottom - top < CAPTION_ROWS
        && (top >= Sketch.ROWS * 2 / 3
            || (columns < Sketch.COLUMNS / 2 && columns > 3L * (bottom - top + 1)));
  }

  private static int[] struck(Sketch from, Sketch to) {
    return IntStream.range(0, Sketch.PATCHES)
        .filter(patch -> from.distance(to, patch) > STRIKE)
        .toArray();
  }

  /** The first and last frames of what may be a glitch, with two on either side. */
  private record Window(
      Sketch earlier, Sketch before, Sketch first, Sketch last, Sketch after, Sketch later) {
    boolean heals(int patch) {
      double calm = CALM * Math.min(before.distance(first, patch), last.distance(after, patch));
      return last.distance(after, patch) > STRIKE
          && before.distance(after, patch) < calm
          && earlier.distance(before, patch) < calm
          && after.distance(later, patch) < calm;
    }

    boolean holds(int patch) {
      return first.distance(last, patch) < CALM * before.distance(first, patch);
    }

    /** A quick fade passes through a blank frame or two as well, but by even steps. */
    boolean isAbrupt() {
      return before.distance(first) > 1.5 * earlier.distance(before) + 4
          && last.distance(after) > 1.5 * after.distance(later) + 4;
    }
  }

  @Override
  void finish(Moment end) {
    while (!ahead.isEmpty()) {
      advance();
    }
  }
}
