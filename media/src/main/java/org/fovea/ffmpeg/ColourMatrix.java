package org.fovea.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT2020_CL;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT2020_NCL;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_FCC;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_SMPTE240M;

import java.util.List;
import java.util.Map;
import org.fovea.input.InputException;
import org.fovea.kernels.YuvMatrix;

/**
 * From three planes to RGB, where FFmpeg's scaler cannot be trusted: it takes the matrices that it
 * does not know for BT.601, and gives false colours when it interpolates chroma into 16 bits.
 *
 * @param weights of the three planes in red, then in green, then in blue
 * @param centred whether the second and third planes are differences
 */
record ColourMatrix(List<Float> weights, boolean centred) {
  /** The planes are green, blue and red. */
  static final ColourMatrix IDENTITY =
      new ColourMatrix(List.of(0f, 0f, 1f, 1f, 0f, 0f, 0f, 1f, 0f), false);

  static final ColourMatrix YCGCO =
      new ColourMatrix(List.of(1f, -1f, 1f, 1f, 1f, 0f, 1f, -1f, -1f), true);

  /** By their numbers in ITU-T H.273. */
  private static final Map<Integer, String> REFUSED =
      Map.of(
          11,
          "SMPTE 2085",
          13,
          "constant-luminance chromaticity-derived",
          14,
          "ICtCp",
          15,
          "IPT-C2",
          16,
          "YCgCo-Re",
          17,
          "YCgCo-Ro");

  static void requireKnown(int matrix) throws InputException {
    if (REFUSED.containsKey(matrix)) {
      throw InputException.unsupported("the " + REFUSED.get(matrix) + " colour matrix");
    }
  }

  /** Luma and colour differences, by the matrix's number. */
  static ColourMatrix ycbcr(int matrix) {
    Luma luma = Luma.of(matrix);
    return ycbcr(luma.red, luma.blue);
  }

  static YuvMatrix inWholeNumbers(int matrix, boolean fullRange, int depth) {
    Luma luma = Luma.of(matrix);
    return YuvMatrix.of(luma.red, luma.blue, fullRange, depth);
  }

  /** The weights of red and blue in luma. */
  private record Luma(float red, float blue) {
    static Luma of(int matrix) {
      return switch (matrix) {
        case AVCOL_SPC_BT709 -> new Luma(0.2126f, 0.0722f);
        case AVCOL_SPC_BT2020_NCL, AVCOL_SPC_BT2020_CL -> new Luma(0.2627f, 0.0593f);
        case AVCOL_SPC_SMPTE240M -> new Luma(0.212f, 0.087f);
        case AVCOL_SPC_FCC -> new Luma(0.3f, 0.11f);
        default -> new Luma(0.299f, 0.114f);
      };
    }
  }

  private static ColourMatrix ycbcr(float red, float blue) {
    float green = 1 - red - blue;
    float toRed = 2 - 2 * red;
    float toBlue = 2 - 2 * blue;
    return new ColourMatrix(
        List.of(1f, 0f, toRed, 1f, -toBlue * blue / green, -toRed * red / green, 1f, toBlue, 0f),
        true);
  }

  /** Turns a row of each plane, shifted up to 16 bits from {@code depth}, into 16-bit RGB. */
  void apply(short[][] planes, int depth, boolean fullRange, short[] rgb) {
    float black = fullRange ? 0 : 16 << 8;
    float zero = centred ? 32768 : black;
    float gain = 65535f / (fullRange ? 65536 - (65536 >> depth) : 219 << 8);
    float chromaGain = fullRange || equals(IDENTITY) || equals(YCGCO) ? gain : 65535f / (224 << 8);
    for (int channel = 0; channel < 3; channel++) {
      float first = gain * weights.get(3 * channel);
      float second = chromaGain * weights.get(3 * channel + 1);
      float third = chromaGain * weights.get(3 * channel + 2);
      for (int x = 0; x < planes[0].length; x++) {
        float sample =
            first * ((planes[0][x] & 0xFFFF) - black)
                + second * ((planes[1][x] & 0xFFFF) - zero)
                + third * ((planes[2][x] & 0xFFFF) - zero);
        rgb[3 * x + channel] = (short) Math.max(0, Math.min(65535, Math.round(sample)));
      }
    }
  }
}
