package org.fovea.video.symptoms;

import org.fovea.metric.Selection;

/** Order statistics of tiles' values. */
final class Quantile {
  private Quantile() {}

  /** The value that this share of them is under; 0 if there are none. */
  static float of(float[] values, double share) {
    return values.length == 0
        ? 0
        : Selection.kthLargest(values, Math.max(1, values.length - (int) (share * values.length)));
  }
}
