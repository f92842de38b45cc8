package org.fovea;

import org.fovea.text.Names;

/** Why a stretch of video is bad. docs/video.md says how each is found. */
public enum Fault {
  /** Next to no light. */
  BLACK,
  /** One picture is repeated. */
  FROZEN,
  /** Even the sharpest edges are soft. */
  BLURRED,
  /** A grid of blocks shows. */
  BLOCKY,
  /** Even the smoothest parts are grainy. */
  NOISY,
  /** The score is low, for none of the other reasons. */
  LOW_QUALITY,
  /** The stream does not decode cleanly, or ends before it says it does. */
  DAMAGED;

  @Override
  public String toString() {
    return Names.of(this);
  }
}
