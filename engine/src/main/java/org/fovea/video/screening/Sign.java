package org.fovea.video.screening;

import java.util.Optional;
import java.util.Set;
import org.fovea.Fault;
import org.jspecify.annotations.Nullable;

/**
 * Evidence about a frame. This is the table of precedence: of the signs that a frame has, the first
 * gives its cause. Those from {@link #GLITCH} on stand beside a cause.
 */
enum Sign {
  FLASHING(Fault.FLASHING),
  FADE_THROUGH_BLACK(Fault.BLACK),
  FADE_THROUGH_COLOUR(Fault.FLAT),
  BLACK(Fault.BLACK),
  FLAT(Fault.FLAT),
  BARS(Fault.BARS),
  /** A title on black has no picture that could be at fault. */
  TITLE(null),

  /** The stream's own report covers it, and whatever new fault it seems to have comes from that. */
  LOST_DATA(null),
  SMEAR(Fault.DAMAGED),
  FROZEN(Fault.FROZEN),
  STUTTER(Fault.STUTTER),
  DARK(Fault.DARK),
  OVEREXPOSED(Fault.OVEREXPOSED),
  COMBED(Fault.COMBED),
  BLURRED(Fault.BLURRED),
  NOISY(Fault.NOISY),
  BLOCKY(Fault.BLOCKY),
  LOW_QUALITY(Fault.LOW_QUALITY),
  GLITCH(null),
  /** A codec has left so little that whole parts jump whenever it gets round to them. */
  RUINED(null),
  CUT(null),
  /** The middle of a dissolve or a wipe. */
  DISSOLVE(null);

  /** What is no glitch, if the frame has one of these too. */
  static final Set<Sign> EXPLAINING_A_GLITCH = Set.of(FLASHING, STUTTER, LOST_DATA, RUINED);

  private final @Nullable Fault fault;

  Sign(@Nullable Fault fault) {
    this.fault = fault;
  }

  Optional<Fault> fault() {
    return Optional.ofNullable(fault);
  }

  boolean isFade() {
    return this == FADE_THROUGH_BLACK || this == FADE_THROUGH_COLOUR;
  }
}
