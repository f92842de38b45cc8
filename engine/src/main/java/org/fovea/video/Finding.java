package org.fovea.video;

import java.util.Optional;
import java.util.OptionalDouble;
import org.fovea.Fault;

/**
 * What one frame seems to have, before its neighbours have had their say.
 *
 * @param fault its one cause, damage aside
 * @param cut whether it looks nothing like the frame before
 */
record Finding(
    Moment moment, OptionalDouble score, Optional<Fault> fault, boolean cut, boolean damaged) {
  double time() {
    return moment.time();
  }

  Finding with(Fault cause) {
    return new Finding(moment, score, Optional.of(cause), cut, damaged);
  }
}
