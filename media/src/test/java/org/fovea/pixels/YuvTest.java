package org.fovea.pixels;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.Raster;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.fovea.Picture;
import org.fovea.image.jpeg.JpegDecoder;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.kernels.Coded;
import org.fovea.kernels.Yuv;
import org.fovea.kernels.YuvMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class YuvTest {
  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "2, 2", "1, 2", "4, 1"})
  void chromaIsInterpolatedAsLibjpegDoesIt(int across, int down) throws InputException {
    // Blocks of one colour have the same samples under any IDCT, and can be read off their middles.
    int width = 8 * across * 3;
    int height = 8 * down * 3;
    int[] colours = new Random(1).ints(27, 80, 176).toArray();
    int[] pixels = new int[width * height];
    Arrays.setAll(
        pixels,
        i -> {
          int block = 3 * (i / width / (8 * down) * 3 + i % width / (8 * across));
          return colours[block] << 16 | colours[block + 1] << 8 | colours[block + 2];
        });
    byte[] file = OpenCv.jpeg(Picture.ofRgb(pixels, width, height), across, down, false);
    Picture expected = JpegDecoder.decode(file, SizeGate.upTo(1), Decoded.Need.WHOLE).largest();
    Raster coded = JpegDecoder.decodeBands(file, SizeGate.upTo(1));
    List<ByteBuffer> planes = new ArrayList<>();
    for (int band = 0; band < 3; band++) {
      byte[] plane = new byte[width * height];
      for (int i = 0; i < plane.length; i++) {
        int x = Math.min(2, i % width / (band == 0 ? 8 * across : 8));
        int y = Math.min(2, i / width / (band == 0 ? 8 * down : 8));
        plane[i] = (byte) coded.getSample((8 * x + 4) * across, (8 * y + 4) * down, band);
      }
      planes.add(ByteBuffer.wrap(plane));
    }
    Yuv yuv =
        new Yuv(
            planes,
            width,
            width,
            new Coded.Sampling(width, height, across, down),
            YuvMatrix.JPEG,
            Orientation.UPRIGHT.turn());
    assertThat(yuv.toPixels()).isEqualTo(expected.pixels());
  }
}
