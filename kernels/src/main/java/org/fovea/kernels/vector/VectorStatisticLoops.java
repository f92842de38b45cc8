package org.fovea.kernels.vector;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.fovea.kernels.vector.Lanes.FLOATS;
import static org.fovea.kernels.vector.Lanes.FLOAT_LANES;
import static org.fovea.kernels.vector.Lanes.INTS;
import static org.fovea.kernels.vector.Lanes.ROUNDED_ZERO;
import static org.fovea.kernels.vector.Lanes.ROUNDER;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.fovea.kernels.Binning;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Neighbour;
import org.fovea.kernels.StepProfiles;
import org.fovea.kernels.TileStatistic;
import org.fovea.kernels.cpu.StatisticLoops;

/**
 * {@link StatisticLoops} a vector at a time. Extremes are taken by compare and blend, since {@code
 * max} spends several instructions on NaN and signed zeros.
 */
final class VectorStatisticLoops implements StatisticLoops {
  private static final int AREA = BlockBasis.AREA;
  private static final int ROWS = BlockBasis.ROWS;

  @Override
  public void addMoments(float[] in, int from, float[] magnitudes, float[] squares, int count) {
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector value = fromArray(FLOATS, in, from + x);
      fromArray(FLOATS, magnitudes, x).add(value.abs()).intoArray(magnitudes, x);
      value.fma(value, fromArray(FLOATS, squares, x)).intoArray(squares, x);
    }
  }

  @Override
  public void addSimilarity(float[] moments, int pitch, float[] sums, int count) {
    float c = Filters.DEGRADATION_STABILISER / 2;
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector u = fromArray(FLOATS, moments, x);
      FloatVector v = fromArray(FLOATS, moments, pitch + x);
      FloatVector uu = u.neg().fma(u, fromArray(FLOATS, moments, 2 * pitch + x)).max(0);
      FloatVector vv = v.neg().fma(v, fromArray(FLOATS, moments, 3 * pitch + x)).max(0);
      FloatVector uv = u.neg().fma(v, fromArray(FLOATS, moments, 4 * pitch + x));
      fromArray(FLOATS, sums, x).add(uv.add(c).div(uu.mul(vv).sqrt().add(c))).intoArray(sums, x);
    }
  }

  @Override
  public void productBins(
      float[] a, int fromA, float[] b, int fromB, int[] bins, int to, int count) {
    int zeroBin = ROUNDED_ZERO - Neighbour.BINS / 2;
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector scaled =
          fromArray(FLOATS, a, fromA + x)
              .mul(fromArray(FLOATS, b, fromB + x))
              .mul(Neighbour.BINS_PER_UNIT);
      FloatVector nearest = scaled.add(ROUNDER);
      FloatVector ceiling = nearest.blend(nearest.add(1), nearest.sub(ROUNDER).lt(scaled));
      ceiling
          .reinterpretAsInts()
          .sub(zeroBin)
          .max(0)
          .min(Neighbour.BINS + 1)
          .intoArray(bins, to + x);
    }
  }

  @Override
  public void residualBins(float[] a, float[] b, int from, Binning binning, int[] bins, int count) {
    // How far a residual may lie from its nearest whole number before it moves a bin down or up.
    boolean floor = binning == Binning.FLOOR;
    FloatVector belowIfNegative =
        broadcast(FLOATS, floor ? -Binning.FLOOR_SLACK : Math.nextUp(-0.5f));
    FloatVector belowIfPositive = broadcast(FLOATS, floor ? -Binning.FLOOR_SLACK : -1);
    FloatVector aboveIfPositive = broadcast(FLOATS, floor ? 1 : Math.nextDown(0.5f));
    FloatVector one = broadcast(FLOATS, 1f);
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector residual = fromArray(FLOATS, a, from + x).sub(fromArray(FLOATS, b, from + x));
      FloatVector nearest = residual.add(ROUNDER);
      FloatVector off = residual.sub(nearest.sub(ROUNDER));
      VectorMask<Float> negative = residual.lt(0);
      nearest
          .blend(nearest.sub(one), off.lt(belowIfPositive.blend(belowIfNegative, negative)))
          .blend(nearest.add(one), aboveIfPositive.blend(one, negative).lt(off))
          .reinterpretAsInts()
          .max(ROUNDED_ZERO - Binning.ZERO)
          .min(ROUNDED_ZERO + Binning.ZERO)
          .sub(ROUNDED_ZERO - Binning.ZERO)
          .intoArray(bins, x);
    }
  }

  @Override
  public void addSteps(float[] in, int from, int distance, float[] sums, int count) {
    FloatVector cap = broadcast(FLOATS, (float) StepProfiles.CAP);
    for (int x = 0; x < count; x += FLOAT_LANES) {
      FloatVector step =
          fromArray(FLOATS, in, from + distance + x).sub(fromArray(FLOATS, in, from + x)).abs();
      fromArray(FLOATS, sums, x).add(cap.blend(step, step.lt(cap))).intoArray(sums, x);
    }
  }

  @Override
  public int sumSteps(float[] in, int from, int distance, int count) {
    FloatVector cap = broadcast(FLOATS, (float) StepProfiles.CAP);
    FloatVector sums = FloatVector.zero(FLOATS);
    int x = 0;
    for (; x <= count - FLOAT_LANES; x += FLOAT_LANES) {
      FloatVector step =
          fromArray(FLOATS, in, from + distance + x).sub(fromArray(FLOATS, in, from + x)).abs();
      sums = sums.add(cap.blend(step, step.lt(cap)));
    }
    int sum = (int) sums.reduceLanes(VectorOperators.ADD);
    for (; x < count; x++) {
      sum += StepProfiles.capped(in[from + x], in[from + distance + x]);
    }
    return sum;
  }

  @Override
  public void tileColumns(float[] in, int from, int pitch, int side, float[] out, int count) {
    for (int x = 0; x < count; x += FLOAT_LANES) {
      steps(in, from + x, pitch, side, out, x);
      bends(in, from + x, pitch, side, out, x);
    }
  }

  private static void steps(float[] in, int top, int pitch, int side, float[] out, int x) {
    FloatVector zero = FloatVector.zero(FLOATS);
    FloatVector one = broadcast(FLOATS, 1f);
    FloatVector sumX = zero;
    FloatVector sumY = zero;
    FloatVector sumFalling = zero;
    FloatVector sumRising = zero;
    FloatVector sumVariation = zero;
    FloatVector stillness = zero;
    FloatVector peak = zero;
    FloatVector here = fromArray(FLOATS, in, top);
    FloatVector right = fromArray(FLOATS, in, top + 1);
    for (int y = 1; y <= side; y++) {
      int at = top + y * pitch;
      FloatVector stepX = right.sub(here);
      FloatVector down = fromArray(FLOATS, in, at);
      right = fromArray(FLOATS, in, at + 1);
      FloatVector stepY = down.sub(here);
      FloatVector falling = right.sub(here);
      FloatVector rising = fromArray(FLOATS, in, at - 1).sub(here);
      here = down;
      FloatVector variation = stepX.abs().add(stepY.abs());
      sumX = stepX.fma(stepX, sumX);
      sumY = stepY.fma(stepY, sumY);
      sumFalling = falling.fma(falling, sumFalling);
      sumRising = rising.fma(rising, sumRising);
      sumVariation = sumVariation.add(variation);
      stillness = stillness.add(zero.blend(one.sub(variation), variation.lt(one)));
      peak = peak.blend(variation, peak.lt(variation));
    }
    sumX.intoArray(out, TileStatistic.STEP_X.ordinal() * pitch + x);
    sumY.intoArray(out, TileStatistic.STEP_Y.ordinal() * pitch + x);
    sumFalling.intoArray(out, TileStatistic.STEP_FALLING.ordinal() * pitch + x);
    sumRising.intoArray(out, TileStatistic.STEP_RISING.ordinal() * pitch + x);
    sumVariation.intoArray(out, TileStatistic.VARIATION.ordinal() * pitch + x);
    stillness.intoArray(out, TileStatistic.STILLNESS.ordinal() * pitch + x);
    peak.intoArray(out, TileStatistic.PEAK.ordinal() * pitch + x);
  }

  private static void bends(float[] in, int top, int pitch, int side, float[] out, int x) {
    FloatVector sum = FloatVector.zero(FLOATS);
    FloatVector sumX = sum;
    FloatVector sumY = sum;
    FloatVector noise = sum;
    FloatVector up = fromArray(FLOATS, in, top - pitch);
    FloatVector here = fromArray(FLOATS, in, top);
    FloatVector bendUp =
        fromArray(FLOATS, in, top - pitch - 1)
            .add(fromArray(FLOATS, in, top - pitch + 1))
            .sub(up.add(up));
    FloatVector bendX =
        fromArray(FLOATS, in, top - 1).add(fromArray(FLOATS, in, top + 1)).sub(here.add(here));
    FloatVector max = here;
    FloatVector min = here;
    for (int y = 1; y <= side; y++) {
      int at = top + y * pitch;
      FloatVector down = fromArray(FLOATS, in, at);
      FloatVector bendDown =
          fromArray(FLOATS, in, at - 1).add(fromArray(FLOATS, in, at + 1)).sub(down.add(down));
      FloatVector bendY = up.add(down).sub(here.add(here));
      sum = sum.add(here);
      sumX = bendX.fma(bendX, sumX);
      sumY = bendY.fma(bendY, sumY);
      noise = noise.add(bendUp.add(bendDown).sub(bendX.add(bendX)).abs());
      max = max.blend(here, max.lt(here));
      min = min.blend(here, here.lt(min));
      up = here;
      here = down;
      bendUp = bendX;
      bendX = bendDown;
    }
    sum.intoArray(out, TileStatistic.MEAN.ordinal() * pitch + x);
    sumX.intoArray(out, TileStatistic.BEND_X.ordinal() * pitch + x);
    sumY.intoArray(out, TileStatistic.BEND_Y.ordinal() * pitch + x);
    noise.intoArray(out, TileStatistic.NOISE.ordinal() * pitch + x);
    max.intoArray(out, TileStatistic.MAX.ordinal() * pitch + x);
    min.intoArray(out, TileStatistic.MIN.ordinal() * pitch + x);
  }

  @Override
  public void unpackBlock(int[] pixels, int corner, int width, float[] blocks, int to) {
    int offset = pixels[corner] >> 8 & 255;
    for (int i = 0; i < AREA; i += FLOAT_LANES) {
      IntVector pixel = IntVector.fromArray(INTS, pixels, corner + (i >> 4) * width + (i & 15));
      ((FloatVector)
              pixel
                  .lanewise(VectorOperators.LSHR, 16)
                  .and(255)
                  .sub(offset)
                  .convert(VectorOperators.I2F, 0))
          .intoArray(blocks, to + i);
      ((FloatVector)
              pixel
                  .lanewise(VectorOperators.LSHR, 8)
                  .and(255)
                  .sub(offset)
                  .convert(VectorOperators.I2F, 0))
          .intoArray(blocks, to + AREA + i);
      ((FloatVector) pixel.and(255).sub(offset).convert(VectorOperators.I2F, 0))
          .intoArray(blocks, to + 2 * AREA + i);
    }
  }

  /** One channel of a panel stays in the first-level cache while all the blocks pass by. */
  @Override
  public void project(float[] blocks, int count, BlockBasis basis, float[] responses) {
    for (int row = 0; row < BlockBasis.ROWS; row += 2 * FLOAT_LANES) {
      for (int sample = 0; sample < BlockBasis.LENGTH; sample += AREA) {
        int low = BlockBasis.panelStart(row) + sample * BlockBasis.PANEL;
        int high = BlockBasis.panelStart(row + FLOAT_LANES) + sample * BlockBasis.PANEL;
        for (int block = 0; block < count; block += BLOCK_GROUP) {
          projectGroup(
              basis.centredPanels(),
              low,
              high,
              blocks,
              block * BlockBasis.LENGTH + sample,
              responses,
              block * BlockBasis.ROWS + row);
        }
      }
    }
  }

  /**
   * Two vectors of rows by four blocks. Java 25 loads all the samples before it multiplies any, so
   * with more blocks some sums spill from AVX2's sixteen registers, and the loop takes twice as
   * long.
   */
  private static void projectGroup(
      float[] panels,
      int lowStart,
      int highStart,
      float[] blocks,
      int from,
      float[] responses,
      int to) {
    FloatVector low0 = fromArray(FLOATS, responses, to);
    FloatVector high0 = fromArray(FLOATS, responses, to + FLOAT_LANES);
    FloatVector low1 = fromArray(FLOATS, responses, ROWS + to);
    FloatVector high1 = fromArray(FLOATS, responses, ROWS + to + FLOAT_LANES);
    FloatVector low2 = fromArray(FLOATS, responses, 2 * ROWS + to);
    FloatVector high2 = fromArray(FLOATS, responses, 2 * ROWS + to + FLOAT_LANES);
    FloatVector low3 = fromArray(FLOATS, responses, 3 * ROWS + to);
    FloatVector high3 = fromArray(FLOATS, responses, 3 * ROWS + to + FLOAT_LANES);
    for (int i = 0; i < AREA; i++) {
      FloatVector low = fromArray(FLOATS, panels, lowStart + i * BlockBasis.PANEL);
      FloatVector high = fromArray(FLOATS, panels, highStart + i * BlockBasis.PANEL);
      FloatVector sample = broadcast(FLOATS, blocks[from + i]);
      low0 = low.fma(sample, low0);
      high0 = high.fma(sample, high0);
      sample = broadcast(FLOATS, blocks[BlockBasis.LENGTH + from + i]);
      low1 = low.fma(sample, low1);
      high1 = high.fma(sample, high1);
      sample = broadcast(FLOATS, blocks[2 * BlockBasis.LENGTH + from + i]);
      low2 = low.fma(sample, low2);
      high2 = high.fma(sample, high2);
      sample = broadcast(FLOATS, blocks[3 * BlockBasis.LENGTH + from + i]);
      low3 = low.fma(sample, low3);
      high3 = high.fma(sample, high3);
    }
    low0.intoArray(responses, to);
    high0.intoArray(responses, to + FLOAT_LANES);
    low1.intoArray(responses, ROWS + to);
    high1.intoArray(responses, ROWS + to + FLOAT_LANES);
    low2.intoArray(responses, 2 * ROWS + to);
    high2.intoArray(responses, 2 * ROWS + to + FLOAT_LANES);
    low3.intoArray(responses, 3 * ROWS + to);
    high3.intoArray(responses, 3 * ROWS + to + FLOAT_LANES);
  }
}
