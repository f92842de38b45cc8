package org.fovea;

/** A way in which a copy differs from its original, and which their distance does not show. */
public enum Discrepancy {
  /** A video stands still where its original moves. */
  FROZEN("it is frozen where its original moves"),
  /** Its layout is another, as when it is mirrored, blank or of something else. */
  OTHER_CONTENT("it shows other content than its original"),
  /** It is gray where its original is not. */
  LOST_COLOUR("it has lost its original's colour"),
  /** Its hues are others, as when two channels were swapped. */
  OTHER_COLOURS("it has other colours than its original"),
  /** Blur lowers a signature, and noise raises it. */
  CANCELLING("it is both blurred and noisy, which cancel in its distance");

  private final String sentence;

  Discrepancy(String sentence) {
    this.sentence = sentence;
  }

  /** As a row's {@code error} says it. */
  public String sentence() {
    return sentence;
  }
}
