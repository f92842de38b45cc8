package org.fovea.faults;

import static org.bytedeco.opencv.global.opencv_imgproc.FONT_HERSHEY_DUPLEX;
import static org.bytedeco.opencv.global.opencv_imgproc.LINE_AA;
import static org.bytedeco.opencv.global.opencv_imgproc.putText;

import org.bytedeco.opencv.opencv_core.Mat;
import org.bytedeco.opencv.opencv_core.Point;
import org.bytedeco.opencv.opencv_core.Scalar;
import org.fovea.Picture;
import org.fovea.pixels.OpenCv;

/** What people add to a picture without making it better or worse. */
public final class Dressing {
  private static final String CAPTION = "We will meet at the harbour, 7:45";

  /** The caption's width in pixels at a scale of 1. */
  private static final double CAPTION_WIDTH = 560;

  private Dressing() {}

  /** Bars of one colour, each an eighth of the picture, above and below or at its sides. */
  public static Picture withBars(Picture picture, int colour, boolean atSides) {
    int left = atSides ? picture.width() / 8 : 0;
    int top = atSides ? 0 : picture.height() / 8;
    return Paint.pixels(
        picture.width() + 2 * left,
        picture.height() + 2 * top,
        (x, y) ->
            x >= left && x < left + picture.width() && y >= top && y < top + picture.height()
                ? Paint.pixel(picture, x - left, y - top)
                : colour);
  }

  /** A subtitle in white with a black outline, across most of the width. */
  public static Picture withCaption(Picture picture) {
    double scale = 0.8 * picture.width() / CAPTION_WIDTH;
    int stroke = (int) Math.ceil(1.5 * scale);
    try (Mat canvas = OpenCv.toMat(picture);
        Point start = new Point(picture.width() / 10, picture.height() * 9 / 10);
        Scalar black = new Scalar(0, 0, 0, 0);
        Scalar white = new Scalar(255, 255, 255, 0)) {
      putText(
          canvas, CAPTION, start, FONT_HERSHEY_DUPLEX, scale, black, 3 * stroke, LINE_AA, false);
      putText(canvas, CAPTION, start, FONT_HERSHEY_DUPLEX, scale, white, stroke, LINE_AA, false);
      return OpenCv.toPicture(canvas);
    }
  }

  public static Picture mirrored(Picture picture) {
    return Paint.pixels(picture, (x, y) -> Paint.pixel(picture, picture.width() - 1 - x, y));
  }
}
