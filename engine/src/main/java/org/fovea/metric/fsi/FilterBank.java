package org.fovea.metric.fsi;

import static org.bytedeco.opencv.global.opencv_core.CV_32FC1;
import static org.bytedeco.opencv.global.opencv_core.DFT_INVERSE;
import static org.bytedeco.opencv.global.opencv_core.DFT_REAL_OUTPUT;
import static org.bytedeco.opencv.global.opencv_core.dft;
import static org.bytedeco.opencv.global.opencv_core.mulSpectrums;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.opencv.opencv_core.Mat;
import org.fovea.pixels.OpenCv;

/**
 * Correlates a field with several square kernels through the Fourier transform, tile by tile. Each
 * tile is transformed once for all of them. The edge samples are held beyond the border.
 */
final class FilterBank {
  private static final int TILE = 128;

  private final int radius;

  /** A bank is a constant, so these live as long as the process. */
  private final List<Mat> spectra = new ArrayList<>();

  FilterBank(List<Field> kernels) {
    OpenCv.load();
    radius = kernels.get(0).width() / 2;
    for (Field kernel : kernels) {
      Field padded =
          Field.of(
              TILE,
              TILE,
              (x, y) -> Math.max(x, y) <= 2 * radius ? kernel.at(x, y) / (TILE * TILE) : 0);
      Mat spectrum = new Mat(TILE, TILE, CV_32FC1);
      samples(spectrum).put(padded.values());
      dft(spectrum, spectrum);
      spectra.add(spectrum);
    }
  }

  private static FloatBuffer samples(Mat tile) {
    return tile.createBuffer();
  }

  /** A response for each kernel. */
  List<Field> apply(Field in) {
    List<Field> responses =
        spectra.stream()
            .map(any -> new Field(in.width(), in.height(), new float[in.values().length]))
            .toList();
    int valid = TILE - 2 * radius;
    try (Mat tile = new Mat(TILE, TILE, CV_32FC1);
        Mat product = new Mat(TILE, TILE, CV_32FC1)) {
      FloatBuffer input = samples(tile);
      FloatBuffer output = samples(product);
      for (int top = 0; top < in.height(); top += valid) {
        for (int left = 0; left < in.width(); left += valid) {
          fill(input, in, left - radius, top - radius);
          dft(tile, tile);
          int rows = Math.min(valid, in.height() - top);
          for (int k = 0; k < spectra.size(); k++) {
            mulSpectrums(tile, spectra.get(k), product, 0, true);
            dft(product, product, DFT_INVERSE | DFT_REAL_OUTPUT, rows);
            for (int y = 0; y < rows; y++) {
              output.get(
                  y * TILE,
                  responses.get(k).values(),
                  (top + y) * in.width() + left,
                  Math.min(valid, in.width() - left));
            }
          }
        }
      }
    }
    return responses;
  }

  /** The kernels ignore a constant, so one is taken off: an even field then gives exact zeros. */
  private static void fill(FloatBuffer tile, Field in, int left, int top) {
    float[] row = new float[TILE];
    for (int y = 0; y < TILE; y++) {
      for (int x = 0; x < TILE; x++) {
        row[x] =
            in.at(Resampler.held(left + x, in.width()), Resampler.held(top + y, in.height()))
                - in.at(0, 0);
      }
      tile.put(y * TILE, row);
    }
  }
}
