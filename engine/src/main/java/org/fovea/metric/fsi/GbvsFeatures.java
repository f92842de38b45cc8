package org.fovea.metric.fsi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fovea.Picture;
import org.fovea.models.algebra.Vectors;

/** The 24 feature maps of GBVS: intensity, four orientations and three colours, at three levels. */
final class GbvsFeatures {
  static final int LEVELS = 3;

  private static final int GABOR_RADIUS = 13;
  private static final int GABOR_SIDE = 2 * GABOR_RADIUS + 1;

  // The cone responses to mid-gray.
  private static final double L0 = 34.9185389578;
  private static final double M0 = 19.3147966765;
  private static final double S0 = 0.5856108185;

  /** Linear light for each level, rounded up. */
  static final double[] LINEAR =
      IntStream.rangeClosed(0, 256)
          .mapToDouble(level -> StrictMath.pow(Math.max(1, level) / 256.0, 2.2))
          .toArray();

  /** The even and then the odd filter of each orientation. */
  private static final List<Field> FILTERS =
      IntStream.range(0, 8)
          .mapToObj(i -> gabor((i >> 1) * Math.PI / 4, (i & 1) * Math.PI / 2))
          .toList();

  private static final FilterBank GABORS = new FilterBank(FILTERS);

  private GbvsFeatures() {}

  static List<Field> of(Picture picture) {
    HalfSize half = HalfSize.of(picture);
    Field red = half.red();
    Field green = half.green();
    Field blue = half.blue();
    Field intensity = half.intensity();
    List<Field> features = new ArrayList<>();
    for (int level = 0; level < LEVELS; level++) {
      red = reduce(red);
      green = reduce(green);
      blue = reduce(blue);
      intensity = reduce(intensity);
      features.add(intensity);
      List<Field> responses = GABORS.apply(intensity);
      for (int i = 0; i < responses.size(); i += 2) {
        features.add(orientation(responses.get(i), responses.get(i + 1)));
      }
      features.addAll(colours(red, green, blue));
    }
    return features;
  }

  private static Field reduce(Field field) {

    return field.resampled(Resampler.pyramid(field.width()), Resampler.pyramid(field.height()));
  }

  private static Field orientation(Field even, Field odd) {
    float[] energy = even.values();
    float[] other = odd.values();
    for (int i = 0; i < energy.length; i++) {
      energy[i] = Math.abs(energy[i]) + Math.abs(other[i]);
    }
    return even.faded(GABOR_RADIUS);
  }

  private static Field gabor(double angle, double phase) {
    Field raw =
        Field.of(
            GABOR_SIDE,
            GABOR_SIDE,
            (column, row) -> {
              int x = column - GABOR_RADIUS;
              int y = row - GABOR_RADIUS;
              double u = y * StrictMath.cos(angle) - x * StrictMath.sin(angle);
              double v = -y * StrictMath.sin(angle) - x * StrictMath.cos(angle);
              return StrictMath.cos(2 * u + phase) * StrictMath.exp(-u * u / 8 - v * v / 32);
            });
    double mean =
        IntStream.range(0, raw.values().length)
            .mapToDouble(i -> raw.values()[i])
            .average()
            .orElseThrow();
    float[] taps = raw.map((x, y) -> raw.at(x, y) - mean).values();
    Vectors.scale(taps, 1 / Math.sqrt(Vectors.dot(taps, taps)));
    return new Field(GABOR_SIDE, GABOR_SIDE, taps);
  }

  /** Luminance and the two opponent axes of the Derrington-Krauskopf-Lennie space. */
  private static List<Field> colours(Field red, Field green, Field blue) {
    float[][] maps = new float[3][red.values().length];
    for (int i = 0; i < maps[0].length; i++) {
      double[] own =
          opponents(linear(red.values()[i]), linear(green.values()[i]), linear(blue.values()[i]));
      for (int k = 0; k < own.length; k++) {
        maps[k][i] = (float) own[k];
      }
    }
    return Arrays.stream(maps).map(values -> new Field(red.width(), red.height(), values)).toList();
  }

  private static double[] opponents(double r, double g, double b) {
    double l = 18.32535 * r + 44.60077 * g + 7.46216 * b;
    double m = 4.09544 * r + 28.20135 * g + 6.66066 * b;
    double s = 0.02114 * r + 0.10325 * g + 1.05258 * b;
    return new double[] {l + m, l / L0 - m / M0, s / S0 - (l + m) / (L0 + M0)};
  }

  /** Their weights of red, green and blue. */
  static float[] opponents() {
    double[][] columns = {opponents(1, 0, 0), opponents(0, 1, 0), opponents(0, 0, 1)};
    return Field.of(3, 3, (channel, feature) -> columns[channel][feature]).values();
  }

  /**
   * Each filter's tap at each place up to the centre, which is its own opposite and so is halved.
   */
  static float[] halfGabors() {
    int centre = GABOR_SIDE * GABOR_SIDE / 2;
    return Field.of(
            FILTERS.size(),
            centre + 1,
            (filter, place) -> FILTERS.get(filter).values()[place] * (place == centre ? 0.5 : 1))
        .values();
  }

  private static double linear(float level) {
    return LINEAR[(int) Math.ceil(level)];
  }
}
