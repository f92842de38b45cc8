package org.fovea.cli.output;

import java.util.List;

/**
 * The pictures that a report shows of one video.
 *
 * @param segments one for each of the result's
 */
public record Figures(List<Figure> segments, List<Figure> worst) {
  /**
   * Pictures as the addresses of image elements; empty where there is none.
   *
   * @param time and {@code score} are a worst frame's
   */
  public record Figure(String image, String closeUp, double time, double score) {}
}
