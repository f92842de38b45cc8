package org.fovea.kernels.vector;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The widest vectors that this JVM has, up to 512 bits. Tests ask for a width with the property
 * {@code fovea.vectorBits}; one that the processor lacks is emulated, very slowly.
 */
final class Lanes {
  private static final VectorShape SHAPE =
      VectorShape.forBitSize(
          Integer.getInteger(
              "fovea.vectorBits", Math.min(512, VectorShape.preferredShape().vectorBitSize())));

  static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, SHAPE);
  static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, SHAPE);

  static final int FLOAT_LANES = FLOATS.length();

  /** Adding 1.5·2²³ rounds a small float to a whole number, halves to the even one. */
  static final float ROUNDER = 0x1.8p23f;

  /** That whole number is the bits of the sum, less these. */
  static final int ROUNDED_ZERO = Float.floatToRawIntBits(ROUNDER);

  private static final VectorMask<Float> ODD_LANES = VectorMask.fromLong(FLOATS, 0xAAAA);

  private Lanes() {}

  /**
   * Every other sample of two vectors, taken from each by turns. It stands here because the
   * launcher forbids inlining the methods of the classes named {@code Vector...}.
   */
  static FloatVector everyOther(float[] in, int at) {
    return FloatVector.fromArray(FLOATS, in, at)
        .blend(FloatVector.fromArray(FLOATS, in, at + FLOAT_LANES - 1), ODD_LANES);
  }
}
