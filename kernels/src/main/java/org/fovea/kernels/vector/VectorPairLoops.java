package org.fovea.kernels.vector;

import static org.fovea.kernels.vector.Lanes.FLOATS;
import static org.fovea.kernels.vector.Lanes.FLOAT_LANES;
import static org.fovea.kernels.vector.Lanes.everyOther;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;
import org.fovea.kernels.cpu.PairLoops;

/**
 * {@link PairLoops} a vector at a time. One shuffle undoes the order of {@link Lanes#everyOther}.
 */
final class VectorPairLoops implements PairLoops {
  private static final VectorShuffle<Float> IN_ORDER =
      VectorShuffle.fromOp(FLOATS, lane -> 2 * lane % FLOAT_LANES + 2 * lane / FLOAT_LANES);

  @Override
  public void split(float[] in, float[] out, int odds, int count) {
    for (int i = 0; i < count; i += FLOAT_LANES) {
      int at = 2 * i;
      FloatVector a = everyOther(in, at);
      FloatVector b = everyOther(in, at + 1);
      a.rearrange(IN_ORDER).intoArray(out, i);
      b.rearrange(IN_ORDER).intoArray(out, odds + i);
    }
  }

  @Override
  public void sums(float[] in, int from, float[] out, int to, int count) {
    for (int i = 0; i < count; i += FLOAT_LANES) {
      int at = from + 2 * i;
      FloatVector a = everyOther(in, at);
      FloatVector b = everyOther(in, at + 1);
      a.add(b).rearrange(IN_ORDER).intoArray(out, to + i);
    }
  }

  @Override
  public void maxima(float[] in, int from, float[] out, int to, int count) {
    for (int i = 0; i < count; i += FLOAT_LANES) {
      int at = from + 2 * i;
      FloatVector a = everyOther(in, at);
      FloatVector b = everyOther(in, at + 1);
      a.blend(b, a.lt(b)).rearrange(IN_ORDER).intoArray(out, to + i);
    }
  }

  @Override
  public void minima(float[] in, int from, float[] out, int to, int count) {
    for (int i = 0; i < count; i += FLOAT_LANES) {
      int at = from + 2 * i;
      FloatVector a = everyOther(in, at);
      FloatVector b = everyOther(in, at + 1);
      a.blend(b, b.lt(a)).rearrange(IN_ORDER).intoArray(out, to + i);
    }
  }
}
