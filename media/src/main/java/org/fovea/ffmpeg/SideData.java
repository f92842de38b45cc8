package org.fovea.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_FRAME_CROPPING;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;

import java.util.Optional;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.IntPointer;
import org.fovea.Picture;
import org.fovea.pixels.OpenCv;
import org.fovea.pixels.Orientation;
import org.fovea.pixels.Pictures;

/**
 * What a file says about showing a frame.
 *
 * @param pixelShape a pixel's width over its height
 */
public record SideData(Crop crop, double pixelShape, Orientation orientation) {
  /** A shape nearer to square than this is not worth the blur of scaling. */
  private static final double NEARLY_SQUARE = 1.015;

  /** No format has pixels beyond this, so such a number is a writer's mistake. */
  private static final double LONGEST_PIXEL = 4;

  /** Pixels to cut from each edge. */
  public record Crop(int top, int bottom, int left, int right) {}

  /** From the container. */
  public static SideData of(AVCodecParameters stream) {
    return new SideData(
        ints(stream, AV_PKT_DATA_FRAME_CROPPING, 4)
            .map(c -> new Crop(c[0], c[1], c[2], c[3]))
            .orElse(new Crop(0, 0, 0, 0)),
        1,
        ints(stream, AV_PKT_DATA_DISPLAYMATRIX, 9).map(SideData::turn).orElse(Orientation.UPRIGHT));
  }

  /** For the next frame. A turn in the bit stream lasts until another comes. */
  public SideData following(AVFrame frame, double shape) {
    AVFrameSideData matrix = av_frame_get_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX);
    double stretch = Math.max(shape, 1 / shape);
    return new SideData(
        crop,
        stretch > NEARLY_SQUARE && stretch <= LONGEST_PIXEL ? shape : 1,
        matrix == null
            ? orientation
            : ints(matrix.data(), matrix.size(), 9).map(SideData::turn).orElse(orientation));
  }

  public SideData withPixelsAsCoded() {
    return new SideData(crop, 1, orientation);
  }

  /**
   * A frame as it is to be shown: cropped, unless that leaves nothing, with square pixels, and
   * upright.
   */
  public Picture apply(Picture coded) {
    long width = (long) coded.width() - crop.left - crop.right;
    long height = (long) coded.height() - crop.top - crop.bottom;
    boolean sound =
        width > 0 && height > 0 && (crop.top | crop.bottom | crop.left | crop.right) >= 0;
    Picture kept =
        sound ? Pictures.crop(coded, crop.left, crop.top, (int) width, (int) height) : coded;
    // Rows stay as they are, so that the combs of fields still show.
    return orientation.apply(
        pixelShape == 1 ? kept : OpenCv.resize(kept, shownWidth(kept.width()), kept.height()));
  }

  boolean onlyTurns() {
    return pixelShape == 1 && crop.equals(new Crop(0, 0, 0, 0));
  }

  int shownWidth(int coded) {
    return (int) Math.max(1, Math.round(coded * pixelShape));
  }

  private static Orientation turn(int[] matrix) {
    return Orientation.ofMatrix(matrix[0], matrix[1], matrix[3], matrix[4]);
  }

  private static Optional<int[]> ints(AVCodecParameters stream, int type, int length) {
    int count = stream.nb_coded_side_data();
    return Optional.ofNullable(
            count == 0 ? null : av_packet_side_data_get(stream.coded_side_data(), count, type))
        .flatMap(entry -> ints(entry.data(), entry.size(), length));
  }

  private static Optional<int[]> ints(BytePointer data, long size, int length) {
    if (size < (long) length * Integer.BYTES) {
      return Optional.empty();
    }
    int[] values = new int[length];
    new IntPointer(data).get(values);
    return Optional.of(values);
  }
}
