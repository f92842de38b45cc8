package org.fovea.training;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Images with the ratings that people gave them.
 *
 * @param name the label file's folder and name
 */
public record RatedSet(String name, boolean higherIsBetter, List<Image> images) {
  /**
   * One row of a label file.
   *
   * @param deviation of the raters' scores
   * @param group the same for images of one scene, which a split keeps together
   * @param distortion empty if not given
   */
  public record Image(
      Path file,
      double score,
      OptionalDouble deviation,
      Optional<Path> reference,
      int group,
      String distortion) {}

  double[] scores() {
    return images.stream().mapToDouble(Image::score).toArray();
  }

  int[] groups() {
    return images.stream().mapToInt(Image::group).toArray();
  }

  RatedSet select(int[] indices) {
    return new RatedSet(
        name, higherIsBetter, Arrays.stream(indices).mapToObj(images::get).toList());
  }
}
