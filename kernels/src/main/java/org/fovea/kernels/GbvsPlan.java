package org.fovea.kernels;

import java.util.List;

/**
 * The tables with which a GPU takes GBVS of pictures of one size.
 *
 * @param shrinking from each level of the pyramid to the map
 * @param enlarging from the sum of the maps to the picture's size, one after the other
 */
public record GbvsPlan(
    Constants constants, List<Resizing> shrinking, List<Resizing> enlarging, double sigma) {
  /** The two axes of one step. */
  public record Resizing(Taps across, Taps down) {}

  /**
   * What is the same for every picture.
   *
   * @param gabors eight taps for each place of the window, up to and with its centre
   * @param linear light for each level from 0 to 256
   * @param opponents three weights for each colour feature
   * @param border the samples over which the sum fades
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Constants(
      float[] gabors, float[] linear, float[] opponents, int steps, float tolerance, int border) {}
}
