package org.fovea;

import org.fovea.text.Names;

/** How a {@link Shot} begins. */
public enum Transition {
  /** From one frame to the next. The first shot begins so too. */
  CUT,
  /** Through black, or another plain colour. */
  FADE,
  /** The last shot blends into it, or is wiped away by it. It begins near the middle of that. */
  DISSOLVE;

  @Override
  public String toString() {
    return Names.of(this);
  }
}
