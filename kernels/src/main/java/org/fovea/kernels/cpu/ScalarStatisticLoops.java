package org.fovea.kernels.cpu;

import java.util.Arrays;
import org.fovea.kernels.Binning;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Neighbour;
import org.fovea.kernels.StepProfiles;
import org.fovea.kernels.TileStatistic;

/** {@link StatisticLoops} one sample at a time. */
final class ScalarStatisticLoops implements StatisticLoops {
  @Override
  public void addMoments(float[] in, int from, float[] magnitudes, float[] squares, int count) {
    for (int x = 0; x < count; x++) {
      float value = in[from + x];
      magnitudes[x] += Math.abs(value);
      squares[x] = Math.fma(value, value, squares[x]);
    }
  }

  @Override
  public void addSimilarity(float[] moments, int pitch, float[] sums, int count) {
    float c = Filters.DEGRADATION_STABILISER / 2;
    for (int x = 0; x < count; x++) {
      float u = moments[x];
      float v = moments[pitch + x];
      float uu = Math.max(0, Math.fma(-u, u, moments[2 * pitch + x]));
      float vv = Math.max(0, Math.fma(-v, v, moments[3 * pitch + x]));
      float uv = Math.fma(-u, v, moments[4 * pitch + x]);
      sums[x] += (uv + c) / ((float) Math.sqrt(uu * vv) + c);
    }
  }

  @Override
  public void productBins(
      float[] a, int fromA, float[] b, int fromB, int[] bins, int to, int count) {
    for (int x = 0; x < count; x++) {
      float scaled = a[fromA + x] * b[fromB + x] * Neighbour.BINS_PER_UNIT;
      int bin = (int) Math.ceil(scaled) + Neighbour.BINS / 2;
      bins[to + x] = Math.max(0, Math.min(Neighbour.BINS + 1, bin));
    }
  }

  @Override
  public void residualBins(float[] a, float[] b, int from, Binning binning, int[] bins, int count) {
    for (int x = 0; x < count; x++) {
      bins[x] = binning.index(a[from + x] - b[from + x]);
    }
  }

  @Override
  public void addSteps(float[] in, int from, int distance, float[] sums, int count) {
    for (int x = 0; x < count; x++) {
      sums[x] += StepProfiles.capped(in[from + x], in[from + distance + x]);
    }
  }

  @Override
  public int sumSteps(float[] in, int from, int distance, int count) {
    int sum = 0;
    for (int x = 0; x < count; x++) {
      sum += StepProfiles.capped(in[from + x], in[from + distance + x]);
    }
    return sum;
  }

  @Override
  public void tileColumns(float[] in, int from, int pitch, int side, float[] out, int count) {
    float[] column = Scratch.local().floats(1, TileStatistic.COUNT);
    for (int x = 0; x < count; x++) {
      tileColumn(in, from + x, pitch, side, column);
      for (int statistic = 0; statistic < TileStatistic.COUNT; statistic++) {
        out[statistic * pitch + x] = column[statistic];
      }
    }
  }

  /** Fills {@code s} in the order of {@link TileStatistic}. */
  private static void tileColumn(float[] in, int top, int pitch, int side, float[] s) {
    Arrays.fill(s, 0, TileStatistic.COUNT, 0);
    s[11] = in[top];
    s[12] = in[top];
    for (int at = top; at < top + side * pitch; at += pitch) {
      float here = in[at];
      float stepX = in[at + 1] - here;
      float stepY = in[at + pitch] - here;
      float falling = in[at + pitch + 1] - here;
      float rising = in[at + pitch - 1] - here;
      float bendX = bend(in, at, 1);
      float bendY = bend(in, at, pitch);
      float variation = Math.abs(stepX) + Math.abs(stepY);
      s[0] += here;
      s[1] = Math.fma(stepX, stepX, s[1]);
      s[2] = Math.fma(stepY, stepY, s[2]);
      s[3] = Math.fma(falling, falling, s[3]);
      s[4] = Math.fma(rising, rising, s[4]);
      s[5] = Math.fma(bendX, bendX, s[5]);
      s[6] = Math.fma(bendY, bendY, s[6]);
      s[7] += variation;
      s[8] += Math.abs(bend(in, at - pitch, 1) + bend(in, at + pitch, 1) - (bendX + bendX));
      s[9] += variation < 1 ? 1 - variation : 0;
      s[10] = variation > s[10] ? variation : s[10];
      s[11] = here > s[11] ? here : s[11];
      s[12] = here < s[12] ? here : s[12];
    }
  }

  private static float bend(float[] in, int at, int distance) {
    return in[at - distance] + in[at + distance] - (in[at] + in[at]);
  }

  @Override
  public void unpackBlock(int[] pixels, int corner, int width, float[] blocks, int to) {
    int offset = pixels[corner] >> 8 & 255;
    for (int i = 0; i < BlockBasis.AREA; i++) {
      int pixel = pixels[corner + i / BlockBasis.SIDE * width + i % BlockBasis.SIDE];
      for (int channel = 0; channel < 3; channel++) {
        blocks[to + channel * BlockBasis.AREA + i] = (pixel >> (16 - 8 * channel) & 255) - offset;
      }
    }
  }

  @Override
  public void project(float[] blocks, int count, BlockBasis basis, float[] responses) {
    float[] columns = basis.centredColumns();
    int rows = BlockBasis.ROWS;
    for (int block = 0; block < count; block++) {
      for (int i = 0; i < BlockBasis.LENGTH; i++) {
        float sample = blocks[block * BlockBasis.LENGTH + i];
        for (int row = 0; row < rows; row++) {
          responses[block * rows + row] =
              Math.fma(columns[i * rows + row], sample, responses[block * rows + row]);
        }
      }
    }
  }
}
