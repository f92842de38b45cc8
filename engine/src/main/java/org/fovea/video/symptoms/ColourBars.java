package org.fovea.video.symptoms;

/** Knows the test patterns of SMPTE and the EBU by their six colours, side by side and in order. */
final class ColourBars {
  /** Yellow, cyan, green, magenta, red and blue, with a bit for each channel that is on. */
  private static final int[] ORDER = {0b110, 0b011, 0b010, 0b101, 0b100, 0b001};

  /** Bars are at 75% or 100%, and a wrong matrix moves them by some tens of levels. */
  private static final int ON = 135;

  private static final int OFF = 70;

  /** In patches. */
  private static final int NARROWEST = 3;

  private ColourBars() {}

  /** Captions and clocks may cover most of the pattern. */
  static boolean fill(Sketch frame) {
    int rows = 0;
    for (int row = 0; row < Sketch.ROWS; row++) {
      rows += cross(frame.colours(), row * Sketch.COLUMNS) ? 1 : 0;
    }
    return rows >= Sketch.ROWS / 6;
  }

  private static boolean cross(int[] colours, int first) {
    int found = 0;
    int run = 0;
    for (int at = first; at < first + Sketch.COLUMNS && found < ORDER.length; at++) {
      run = shows(colours[at], ORDER[found]) ? run + 1 : 0;
      if (run == NARROWEST) {
        found++;
        run = 0;
      }
    }
    return found == ORDER.length;
  }

  private static boolean shows(int colour, int channels) {
    for (int channel = 0; channel < 3; channel++) {
      int level = (colour >> (8 * channel)) & 255;
      if ((channels >> channel & 1) == 1 ? level < ON : level > OFF) {
        return false;
      }
    }
    return true;
  }
}
