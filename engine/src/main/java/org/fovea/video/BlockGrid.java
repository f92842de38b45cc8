package org.fovea.video;

import java.util.Arrays;
import org.fovea.Picture;
import org.fovea.metric.fused.Blockiness;

/**
 * How visible a grid of blocks is, at any offset and any pitch from 4 to 16 pixels. It counts only
 * steps that stand out from those beside them, which texture and faint banding do not.
 */
final class BlockGrid {
  /** A step that stands out by less than this many gray levels is not seen. */
  private static final int FAINT = 3;

  private static final int CAP = 16;

  /** About this many lines across the shorter side are looked at. */
  private static final int LINES = 70;

  /** Keeps a few stray steps in an even picture from counting as a grid. */
  private static final double FLOOR = 0.12;

  /** The strongest few boundaries may be the scene's own straight edges, so they are cut down. */
  private static final int SCENE_EDGES = 8;

  private BlockGrid() {}

  /** 0 for no grid, and 1 where it has about twice the steps of the rest, both across and down. */
  static double of(Picture picture) {
    int width = picture.width();
    int height = picture.height();
    int stride = Math.min(width, height) / LINES | 1;
    double[] across = profile(picture.pixels(), width, 1, height / stride, stride * width);
    double[] down = profile(picture.pixels(), height, width, width / stride, stride);
    double strongest = 0;
    for (int pitch = 4; pitch <= 16; pitch++) {
      strongest =
          Math.max(
              strongest,
              Math.min(
                  Blockiness.excess(across, pitch, FLOOR), Blockiness.excess(down, pitch, FLOOR)));
    }
    return strongest;
  }

  /** For each boundary along the lines, the mean of how far its step stands out. */
  private static double[] profile(int[] pixels, int length, int along, int lines, int between) {
    int[] levels = new int[lines];
    int[] steps = new int[lines];
    int[] earlier = new int[lines];
    double[] profile = new double[length];
    for (int i = 0; i < length; i++) {
      int sum = 0;
      for (int line = 0; line < lines; line++) {
        int level = pixels[i * along + line * between] >> 8 & 255;
        int step = Math.abs(level - levels[line]);
        sum += Math.max(0, Math.min(CAP, steps[line] - Math.max(step, earlier[line]) - FAINT));
        earlier[line] = steps[line];
        steps[line] = step;
        levels[line] = level;
      }
      // The first steps are from nothing.
      profile[i] = i < 3 ? 0 : (double) sum / lines;
    }
    double[] sorted = profile.clone();
    Arrays.sort(sorted);
    double ceiling = sorted[length - 1 - Math.min(SCENE_EDGES, length / 32)];
    Arrays.setAll(profile, i -> Math.min(ceiling, profile[i]));
    return profile;
  }
}
