package org.fovea.kernels.vector;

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

  private Lanes() {}
}
