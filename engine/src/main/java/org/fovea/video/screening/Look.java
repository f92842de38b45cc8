package org.fovea.video.screening;

import java.util.Optional;
import org.fovea.video.symptoms.Sketch;
import org.fovea.video.symptoms.Symptoms;

/**
 * What was measured on one frame alone.
 *
 * @param score absent if the model has no verdict
 * @param still there only if the caller wants thumbnails
 */
record Look(Sketch sketch, Symptoms symptoms, Optional<Score> score, Optional<Still> still) {
  /**
   * What the model said.
   *
   * @param goodness the value on a scale from 0, for the worst, to 100
   */
  record Score(double value, double goodness) {}
}
