package org.fovea.kernels.cpu;

import java.util.ArrayList;
import java.util.List;

/** The planes of one scope. Their arrays outlive it, so that the next picture allocates nothing. */
final class PlanePool {
  /** 128 MB: all the planes of a 1080p frame stay, and those of a huge photograph do not. */
  private static final long MAX_IDLE_FLOATS = 1 << 25;

  private final List<FloatPlane> open = new ArrayList<>();
  private final List<float[]> idle = new ArrayList<>();

  FloatPlane take(int width, int height) {
    int length = FloatPlane.length(width, height);
    float[] best = null;
    for (float[] array : idle) {
      if (array.length >= length && (best == null || array.length <= best.length)) {
        best = array;
      }
    }
    if (best == null) {
      best = new float[length];
    } else {
      idle.remove(best);
    }
    FloatPlane plane = new FloatPlane(width, height, best, this);
    open.add(plane);
    return plane;
  }

  void release(FloatPlane plane) {
    if (open.remove(plane)) {
      idle.add(plane.samples);
    }
  }

  /** Ends the scope. */
  void releaseAll() {
    while (!open.isEmpty()) {
      release(open.get(0));
    }
    long kept = 0;
    for (int i = idle.size() - 1; i >= 0; i--) {
      if (kept + idle.get(i).length > MAX_IDLE_FLOATS) {
        idle.remove(i);
      } else {
        kept += idle.get(i).length;
      }
    }
  }
}
