package org.fovea.video.screening;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IntSummaryStatistics;
import org.fovea.video.symptoms.Sketch;

/**
 * Patches of a {@link Sketch} that touch each other.
 *
 * @param fill the share that they are of the rectangle around them
 */
record Blot(int size, double fill) {
  static Blot largest(int[] patches) {
    boolean[] left = new boolean[Sketch.PATCHES];
    for (int patch : patches) {
      left[patch] = true;
    }
    Blot largest = new Blot(0, 0);
    for (int patch : patches) {
      Blot blot = left[patch] ? take(left, patch) : largest;
      largest = blot.size > largest.size ? blot : largest;
    }
    return largest;
  }

  private static Blot take(boolean[] left, int seed) {
    IntSummaryStatistics columns = new IntSummaryStatistics();
    IntSummaryStatistics rows = new IntSummaryStatistics();
    Deque<Integer> edge = new ArrayDeque<>();
    edge.add(seed);
    while (!edge.isEmpty()) {
      int patch = edge.remove();
      if (patch >= 0 && patch < left.length && left[patch]) {
        left[patch] = false;
        int column = patch % Sketch.COLUMNS;
        columns.accept(column);
        rows.accept(patch / Sketch.COLUMNS);
        edge.add(patch - Sketch.COLUMNS);
        edge.add(patch + Sketch.COLUMNS);
        edge.add(column > 0 ? patch - 1 : -1);
        edge.add(column < Sketch.COLUMNS - 1 ? patch + 1 : -1);
      }
    }
    int size = (int) rows.getCount();
    return new Blot(size, (double) size / (extent(columns) * extent(rows)));
  }

  private static int extent(IntSummaryStatistics places) {
    return places.getMax() - places.getMin() + 1;
  }
}
