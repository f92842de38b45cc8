package org.fovea.models.algebra;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Arithmetic on plain arrays. */
public final class Vectors {
  private Vectors() {}

  /** The inner product of {@code a} with as many entries of {@code b}, from {@code start} on. */
  public static double dot(float[] a, float[] b, int start) {
    // Four sums, because the JIT may not reorder one and each addition waits for the last.
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      sum0 += a[i] * b[start + i];
      sum1 += a[i + 1] * b[start + i + 1];
      sum2 += a[i + 2] * b[start + i + 2];
      sum3 += a[i + 3] * b[start + i + 3];
    }
    for (; i < a.length; i++) {
      sum0 += a[i] * b[start + i];
    }
    return sum0 + sum1 + sum2 + sum3;
  }

  public static double dot(float[] a, float[] b) {
    return dot(a, b, 0);
  }

  /** target += factor · source. */
  public static void addScaled(float[] target, double factor, float[] source) {
    float f = (float) factor;
    for (int i = 0; i < target.length; i++) {
      target[i] += f * source[i];
    }
  }

  public static void scale(float[] target, double factor) {
    float f = (float) factor;
    for (int i = 0; i < target.length; i++) {
      target[i] *= f;
    }
  }

  public static float[] toFloats(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  public static double[] select(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
  }

  /** 0 … count − 1 in a random order. */
  public static int[] permutation(int count, SplittableRandom random) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      int j = random.nextInt(i + 1);
      order[i] = order[j];
      order[j] = i;
    }
    return order;
  }

  /** One array after the other. */
  public static float[] joined(float[] first, float[] second) {
    float[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
