package org.fovea.kernels;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Planes of luma and chroma, of up to 12 bits. They become pixels in whole numbers, and so the same
 * ones on every processor and every GPU.
 *
 * @param planes Y, U and V, each from its first sample
 * @param lumaPitch the bytes from one row to the next
 */
public record Yuv(
    List<ByteBuffer> planes,
    int lumaPitch,
    int chromaPitch,
    Coded.Sampling sampling,
    YuvMatrix matrix,
    Turn turn)
    implements Coded {
  /**
   * The pixels as they are stored, opaque and not yet turned. Chroma is interpolated as libjpeg
   * does: where it is halved, the nearer sample has three quarters of the weight, and the rounding
   * alternates. Anything coarser is repeated.
   */
  public int[] toPixels() {
    int width = sampling.width();
    boolean smooth = sampling.across() <= 2 && sampling.down() <= 2;
    boolean smoothY = smooth && sampling.down() == 2;
    Rows rows = new Rows();
    int[] pixels = new int[width * sampling.height()];
    int[] luma = new int[width];
    int[] chroma = new int[width + 1];
    int[] levels = new int[width];
    int[] line = new int[width];
    // U lies above V in one word. A copy of the last sample follows them.
    int[] blend = new int[sampling.chromaWidth() + 1];
    for (int y = 0; y < sampling.height(); y++) {
      int near = y / sampling.down();
      int far =
          smoothY
              ? Math.max(0, Math.min(sampling.chromaHeight() - 1, near + 2 * (y & 1) - 1))
              : near;
      blend(rows.chroma(near), rows.chroma(far), blend);
      if (smooth && sampling.across() == 2) {
        interpolate(blend, smoothY ? 0x80008 : 0x40004, smoothY ? 0x70007 : 0x80008, chroma);
      } else {
        repeat(blend, 0x40004 << (y & 1), chroma);
      }
      rows.read(0, y * lumaPitch, luma, width);
      paint(luma, chroma, levels, line);
      System.arraycopy(line, 0, pixels, y * width, width);
    }
    return pixels;
  }

  private static void blend(int[] near, int[] far, int[] blend) {
    for (int i = 0; i < near.length; i++) {
      blend[i] = 3 * near[i] + far[i];
    }
    blend[near.length] = blend[near.length - 1];
  }

  private static void interpolate(int[] blend, int evenBias, int oddBias, int[] chroma) {
    int before = blend[0];
    for (int i = 0; i < blend.length - 1; i++) {
      int own = blend[i];
      chroma[2 * i] = 3 * own + before + evenBias;
      chroma[2 * i + 1] = 3 * own + blend[i + 1] + oddBias;
      before = own;
    }
  }

  private void repeat(int[] blend, int bias, int[] chroma) {
    int shift = Integer.numberOfTrailingZeros(sampling.across());
    for (int x = 0; x < chroma.length - 1; x++) {
      chroma[x] = 4 * blend[x >> shift] + bias;
    }
  }

  /** In short loops of plain arithmetic, which are what the JIT vectorises. */
  private void paint(int[] luma, int[] chroma, int[] levels, int[] line) {
    Arrays.fill(line, 0xFF);
    weigh(luma, chroma, 0, matrix.redFromV(), levels);
    append(levels, line);
    weigh(luma, chroma, matrix.greenFromU(), matrix.greenFromV(), levels);
    append(levels, line);
    weigh(luma, chroma, matrix.blueFromU(), 0, levels);
    append(levels, line);
  }

  private void weigh(int[] luma, int[] chroma, int fromU, int fromV, int[] levels) {
    int gain = matrix.luma();
    int offset = (1 << 15) - matrix.black() * gain - matrix.neutral() * (fromU + fromV);
    for (int x = 0; x < levels.length; x++) {
      levels[x] = (chroma[x] >>> 20) * fromU + (chroma[x] >> 4 & 0xFFF) * fromV;
    }
    for (int x = 0; x < levels.length; x++) {
      levels[x] = (levels[x] + luma[x] * gain + offset) >> 16;
    }
  }

  /** Holds each level from 0 to 255, and adds it as the lowest byte. */
  private static void append(int[] levels, int[] line) {
    for (int x = 0; x < line.length; x++) {
      int level = levels[x] & ~(levels[x] >> 31);
      line[x] = line[x] << 8 | ((level | (255 - level) >> 31) & 255);
    }
  }

  /** Reads samples, and keeps the last two rows of chroma. */
  private final class Rows {
    private final byte[] bytes = new byte[2 * sampling.width()];
    private final int[] samples = new int[sampling.chromaWidth()];
    private final int[][] kept = new int[2][samples.length];
    private final int[] numbers = {-1, -1};

    int[] chroma(int row) {
      int[] both = kept[row & 1];
      if (numbers[row & 1] != row) {
        numbers[row & 1] = row;
        read(1, row * chromaPitch, samples, both.length);
        read(2, row * chromaPitch, both, both.length);
        for (int i = 0; i < both.length; i++) {
          both[i] |= samples[i] << 16;
        }
      }
      return both;
    }

    void read(int plane, int from, int[] into, int count) {
      planes.get(plane).get(from, bytes, 0, matrix.isDeep() ? 2 * count : count);
      if (matrix.isDeep()) {
        for (int i = 0; i < count; i++) {
          into[i] = (bytes[2 * i] & 255) | (bytes[2 * i + 1] & 255) << 8;
        }
      } else {
        for (int i = 0; i < count; i++) {
          into[i] = bytes[i] & 255;
        }
      }
    }
  }
}
