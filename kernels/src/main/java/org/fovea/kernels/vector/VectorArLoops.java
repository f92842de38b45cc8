package org.fovea.kernels.vector;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fovea.kernels.cpu.ArStrip.PITCH;
import static org.fovea.kernels.cpu.ArStrip.START;
import static org.fovea.kernels.cpu.ArStrip.WIDTH;
import static org.fovea.kernels.vector.Lanes.FLOATS;
import static org.fovea.kernels.vector.Lanes.FLOAT_LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.fovea.kernels.ArBounds;
import org.fovea.kernels.cpu.ArLoops;
import org.fovea.kernels.cpu.ArStrip;

/** {@link ArLoops} with a pixel in each lane. */
final class VectorArLoops implements ArLoops {
  // Rows of the factor buffer after the triangle.
  static final int MEAN = ArStrip.TRIANGLE * WIDTH;
  static final int SPREAD = MEAN + WIDTH;
  static final int BOUND = SPREAD + WIDTH;

  /** Seven rows, of each neighbour's entry in column 0 of G less the first one's. */
  static final int EXCESSES = BOUND + WIDTH;

  /** One vector's exact condition number. */
  static final int CONDITION = START + EXCESSES + 7 * WIDTH;

  /** Eight vectors: the row sums on the way to that number. */
  static final int SUMS = CONDITION + FLOAT_LANES;

  @Override
  public void slide(ArStrip strip, int entering, int leaving) {
    float[] pixels = strip.pixels;
    float[] columns = strip.columns;
    int in = ArStrip.partner(entering, 0);
    int out = ArStrip.partner(leaving, 0);
    for (int down = 0; down < 3; down++) {
      int inPartner = ArStrip.partner(entering + down, 0);
      int outPartner = ArStrip.partner(leaving + down, 0);
      for (int x = START; x < START + WIDTH + 8; x += FLOAT_LANES) {
        FloatVector come = fromArray(FLOATS, pixels, in + x);
        FloatVector gone = fromArray(FLOATS, pixels, out + x).neg();
        int at = 5 * down * PITCH + x;
        if (down > 0) {
          gone.fma(
                  fromArray(FLOATS, pixels, outPartner + x - 2),
                  come.fma(
                      fromArray(FLOATS, pixels, inPartner + x - 2),
                      fromArray(FLOATS, columns, at - 2 * PITCH)))
              .intoArray(columns, at - 2 * PITCH);
          gone.fma(
                  fromArray(FLOATS, pixels, outPartner + x - 1),
                  come.fma(
                      fromArray(FLOATS, pixels, inPartner + x - 1),
                      fromArray(FLOATS, columns, at - PITCH)))
              .intoArray(columns, at - PITCH);
        }
        gone.fma(
                fromArray(FLOATS, pixels, outPartner + x),
                come.fma(fromArray(FLOATS, pixels, inPartner + x), fromArray(FLOATS, columns, at)))
            .intoArray(columns, at);
        gone.fma(
                fromArray(FLOATS, pixels, outPartner + x + 1),
                come.fma(
                    fromArray(FLOATS, pixels, inPartner + x + 1),
                    fromArray(FLOATS, columns, at + PITCH)))
            .intoArray(columns, at + PITCH);
        gone.fma(
                fromArray(FLOATS, pixels, outPartner + x + 2),
                come.fma(
                    fromArray(FLOATS, pixels, inPartner + x + 2),
                    fromArray(FLOATS, columns, at + 2 * PITCH)))
            .intoArray(columns, at + 2 * PITCH);
      }
    }
  }

  @Override
  public void box(ArStrip strip, int centre) {
    float[] pixels = strip.pixels;
    float[] columns = strip.columns;
    float[] below = strip.below;
    int level = ArStrip.partner(centre, 0) + 3;
    int next = ArStrip.partner(centre + 1, 0) + 3;
    int last = ArStrip.partner(centre + 2, 0) + 3;
    for (int product = 0; product < ArStrip.PRODUCTS; product++) {
      int partner = product + (product < 3 ? level : product < 8 ? next - 5 : last - 10);
      for (int x = START; x < START + WIDTH + 2; x += FLOAT_LANES) {
        FloatVector middle = fromArray(FLOATS, pixels, level + x).neg();
        int at = product * PITCH + x;
        middle
            .fma(fromArray(FLOATS, pixels, partner + x), fromArray(FLOATS, columns, at))
            .add(fromArray(FLOATS, columns, at + 1).add(fromArray(FLOATS, columns, at + 2)))
            .add(fromArray(FLOATS, columns, at + 3).add(fromArray(FLOATS, columns, at + 4)))
            .add(fromArray(FLOATS, columns, at + 5).add(fromArray(FLOATS, columns, at + 6)))
            .intoArray(below, at);
      }
    }
  }

  @Override
  public boolean solve(ArStrip strip, int row, int count) {
    float[] f = strip.factors;
    int end = START + count;
    VectorArSolver.fit(strip, row, end);
    boolean doubtful = false;
    for (int x = START; x < end; x += FLOAT_LANES) {
      if (undecided(f, x)) {
        VectorArSolver.condition(strip, x);
      }
      doubtful |= choose(f, strip.predictions, x);
    }
    return doubtful;
  }

  private static boolean undecided(float[] f, int x) {
    FloatVector bound = fromArray(FLOATS, f, BOUND + x);
    return bound
        .compare(VectorOperators.GT, ArBounds.SURELY_GOOD)
        .and(bound.compare(VectorOperators.LE, ArBounds.SURELY_BAD))
        .anyTrue();
  }

  private static boolean choose(float[] f, float[] predictions, int x) {
    FloatVector bound = fromArray(FLOATS, f, BOUND + x);
    VectorMask<Float> undecided =
        bound
            .compare(VectorOperators.GT, ArBounds.SURELY_GOOD)
            .and(bound.compare(VectorOperators.LE, ArBounds.SURELY_BAD));
    FloatVector condition = bound.blend(fromArray(FLOATS, f, CONDITION), undecided);
    VectorMask<Float> solvable = condition.compare(VectorOperators.LE, ArBounds.MAX_CONDITION);
    VectorMask<Float> doubtful =
        fromArray(FLOATS, f, SPREAD + x)
            .compare(VectorOperators.GT, ArBounds.MAX_SPREAD)
            .and(condition.compare(VectorOperators.LE, ArBounds.HOPELESS));
    fromArray(FLOATS, f, MEAN + x)
        .blend(fromArray(FLOATS, predictions, x), solvable)
        .blend(Float.NaN, doubtful)
        .intoArray(predictions, x);
    return doubtful.anyTrue();
  }
}
