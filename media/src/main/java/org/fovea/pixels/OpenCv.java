package org.fovea.pixels;

import static org.bytedeco.opencv.global.opencv_core.CV_8UC4;
import static org.bytedeco.opencv.global.opencv_imgcodecs.IMWRITE_JPEG_PROGRESSIVE;
import static org.bytedeco.opencv.global.opencv_imgcodecs.IMWRITE_JPEG_QUALITY;
import static org.bytedeco.opencv.global.opencv_imgcodecs.IMWRITE_JPEG_SAMPLING_FACTOR;
import static org.bytedeco.opencv.global.opencv_imgcodecs.IMWRITE_PNG_COMPRESSION;
import static org.bytedeco.opencv.global.opencv_imgcodecs.IMWRITE_WEBP_QUALITY;
import static org.bytedeco.opencv.global.opencv_imgcodecs.imencode;
import static org.bytedeco.opencv.global.opencv_imgproc.COLOR_BGR2BGRA;
import static org.bytedeco.opencv.global.opencv_imgproc.COLOR_BGRA2BGR;
import static org.bytedeco.opencv.global.opencv_imgproc.COLOR_BGRA2GRAY;
import static org.bytedeco.opencv.global.opencv_imgproc.COLOR_GRAY2BGRA;
import static org.bytedeco.opencv.global.opencv_imgproc.GaussianBlur;
import static org.bytedeco.opencv.global.opencv_imgproc.INTER_AREA;
import static org.bytedeco.opencv.global.opencv_imgproc.INTER_CUBIC;
import static org.bytedeco.opencv.global.opencv_imgproc.cvtColor;

import java.util.function.BiConsumer;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.opencv.global.opencv_core;
import org.bytedeco.opencv.global.opencv_imgcodecs;
import org.bytedeco.opencv.global.opencv_imgproc;
import org.bytedeco.opencv.opencv_core.Mat;
import org.bytedeco.opencv.opencv_core.Size;
import org.fovea.Picture;

/** Everything that Fovea asks of OpenCV, in terms of pictures and arrays. */
public final class OpenCv {
  /** Pixels converted at a time: a band stays in cache, and no second full copy is made. */
  private static final int BAND_PIXELS = 1 << 16;

  static {
    Natives.start();
    // Fovea's own threads share out the cores.
    opencv_core.setNumThreads(1);
  }

  private OpenCv() {}

  /** Loads the libraries now, which takes a good part of a second. */
  public static void load() {
    Loader.load(opencv_imgcodecs.class);
  }

  /** Copies an 8-bit gray, BGR or BGRA image. */
  public static Picture toPicture(Mat image) {
    int width = image.cols();
    int height = image.rows();
    int[] pixels = new int[width * height];
    int rows = Math.max(1, BAND_PIXELS / width);
    try (Mat bgra = new Mat()) {
      for (int top = 0; top < height; top += rows) {
        try (Mat band = image.rowRange(top, Math.min(height, top + rows))) {
          switch (image.channels()) {
            case 1 -> cvtColor(band, bgra, COLOR_GRAY2BGRA);
            case 3 -> cvtColor(band, bgra, COLOR_BGR2BGRA);
            case 4 -> band.copyTo(bgra);
            default -> throw new IllegalArgumentException(image.channels() + " channels");
          }
          new IntPointer(bgra.data()).get(pixels, top * width, band.rows() * width);
        }
      }
    }
    return Picture.ofRgb(pixels, width, height);
  }

  /** The picture as 8-bit BGRA. The caller closes it. */
  public static Mat toMat(Picture picture) {
    Mat image = new Mat(picture.height(), picture.width(), CV_8UC4);
    new IntPointer(image.data()).put(picture.pixels());
    return image;
  }

  /** Shrinks by averaging over each new pixel's area, or enlarges by bicubic interpolation. */
  public static Picture resize(Picture picture, int width, int height) {
    return transform(
        picture,
        (in, out) -> {
          try (Size size = new Size(width, height)) {
            opencv_imgproc.resize(
                in, out, size, 0, 0, width > in.cols() ? INTER_CUBIC : INTER_AREA);
          }
        });
  }

  public static Picture blur(Picture picture, double sigma) {
    try (Size automatic = new Size(0, 0)) {
      return transform(picture, (in, out) -> GaussianBlur(in, out, automatic, sigma));
    }
  }

  private static Picture transform(Picture picture, BiConsumer<Mat, Mat> operation) {
    try (Mat in = toMat(picture);
        Mat out = new Mat()) {
      operation.accept(in, out);
      return toPicture(out);
    }
  }

  public static byte[] png(Picture picture) {
    return encode(picture, COLOR_BGRA2BGR, ".png", IMWRITE_PNG_COMPRESSION, 6);
  }

  /** Quality runs from 1 to 100. */
  public static byte[] jpeg(Picture picture, int quality) {
    return encode(picture, COLOR_BGRA2BGR, ".jpg", IMWRITE_JPEG_QUALITY, quality);
  }

  /** A JPEG whose luma has so many samples across and down for each of chroma; gray for 0. */
  public static byte[] jpeg(Picture picture, int across, int down, boolean progressive) {
    int sampling = Math.max(1, across) << 20 | Math.max(1, down) << 16 | 0x1111;
    return encode(
        picture,
        across == 0 ? COLOR_BGRA2GRAY : COLOR_BGRA2BGR,
        ".jpg",
        IMWRITE_JPEG_SAMPLING_FACTOR,
        sampling,
        IMWRITE_JPEG_PROGRESSIVE,
        progressive ? 1 : 0);
  }

  /** Lossy WebP. Quality runs from 1 to 100. */
  public static byte[] webp(Picture picture, int quality) {
    return encode(picture, COLOR_BGRA2BGR, ".webp", IMWRITE_WEBP_QUALITY, quality);
  }

  private static byte[] encode(Picture picture, int colours, String extension, int... pairs) {
    try (Mat bgra = toMat(picture);
        Mat bgr = new Mat();
        BytePointer out = new BytePointer();
        IntPointer settings = new IntPointer(pairs)) {
      cvtColor(bgra, bgr, colours);
      imencode(extension, bgr, out, settings);
      byte[] bytes = new byte[(int) out.limit()];
      out.get(bytes);
      return bytes;
    }
  }
}
