package org.fovea.metric.fsi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fovea.Picture;
import org.fovea.models.algebra.Vectors;

/** The 24 feature maps of GBVS: intensity, four orientations and three colours, at three levels. */
final class GbvsFeatures {
  private static final int LEVELS = 3;
  private static final int SMALLEST_REDUCED = 11;
  private static final int GABOR_RADIUS = 13;
  private static final int GABOR_SIDE = 2 * GABOR_RADIUS + 1;

  // The cone responses to mid-gray.
  private static final double L0 = 34.9185389578;
  private static final double M0 = 19.3147966765;
  private static final double S0 = 0.5856108185;

  /** Linear light for each level, rounded up. */
  private static final double[] LINEAR =
      IntStream.rangeClosed(0, 256)
          .mapToDouble(level -> StrictMath.pow(Math.max(1, level) / 256.0, 2.2))
          .toArray();

  /** The even and then the odd filter of each orientation. */
  private static final FilterBank GABORS =
      new FilterBank(
          IntStream.range(0, 8)
              .mapToObj(i -> gabor((i >> 1) * Math.PI / 4, (i & 1) * Math.PI / 2))
              .toList());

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
    if (Math.min(field.width(), field.height()) < SMALLEST_REDUCED) {
      return field;
    }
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
      double r = linear(red.values()[i]);
      double g = linear(green.values()[i]);
      double b = linear(blue.values()[i]);
      double l = 18.32535 * r + 44.60077 * g + 7.46216 * b;
      double m = 4.09544 * r + 28.20135 * g + 6.66066 * b;
      double s = 0.02114 * r + 0.10325 * g + 1.05258 * b;
      maps[0][i] = (float) (l + m);
      maps[1][i] = (float) (l / L0 - m / M0);
      maps[2][i] = (float) (s / S0 - (l + m) / (L0 + M0));
    }
    return Arrays.stream(maps).map(values -> new Field(red.width(), red.height(), values)).toList();
  }

  private static double linear(float level) {
    return LINEAR[(int) Math.ceil(level)];
  }
}
