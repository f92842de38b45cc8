package org.fovea.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_BT2020;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_MPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_CHROMA_DERIVED_NCL;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_RGB;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_YCGCO;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_ARIB_STD_B67;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_SMPTE2084;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGR0;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_ALPHA;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_RGB;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GRAY8;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGB48LE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV444P16LE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;
import static org.bytedeco.ffmpeg.global.avutil.av_read_image_line;
import static org.bytedeco.ffmpeg.global.swscale.SWS_ACCURATE_RND;
import static org.bytedeco.ffmpeg.global.swscale.SWS_BICUBIC;
import static org.bytedeco.ffmpeg.global.swscale.SWS_BILINEAR;
import static org.bytedeco.ffmpeg.global.swscale.SWS_CS_BT2020;
import static org.bytedeco.ffmpeg.global.swscale.SWS_CS_ITU601;
import static org.bytedeco.ffmpeg.global.swscale.SWS_CS_ITU709;
import static org.bytedeco.ffmpeg.global.swscale.SWS_FULL_CHR_H_INT;
import static org.bytedeco.ffmpeg.global.swscale.SWS_POINT;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_getCoefficients;
import static org.bytedeco.ffmpeg.global.swscale.sws_getContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale;
import static org.bytedeco.ffmpeg.global.swscale.sws_setColorspaceDetails;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVPixFmtDescriptor;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.javacpp.ShortPointer;
import org.fovea.Picture;
import org.fovea.input.InputException;
import org.fovea.kernels.Coded;
import org.fovea.kernels.Turn;
import org.fovea.kernels.Yuv;
import org.fovea.kernels.YuvMatrix;
import org.jspecify.annotations.Nullable;

/** Turns frames of any format, range, matrix and size into sRGB pictures. For one thread. */
public final class FrameConverter implements AutoCloseable {
  /** What the frames are, which decides the defaults where a file is silent. */
  public enum Use {
    /** Chroma is interpolated, as in a JPEG. */
    STILL,
    /** Chroma is repeated, which is several times faster, and high definition means BT.709. */
    VIDEO
  }

  /** All that a scaler is set up for. */
  private record Format(
      int width,
      int height,
      int pixels,
      int matrix,
      boolean fullRange,
      boolean hdr,
      Optional<ColourMatrix> own) {}

  private static final Pattern PLANAR = Pattern.compile("yuvj?4\\d\\dp((9|10|12)le)?");

  private final Use use;
  private final AVFrame rgb = av_frame_alloc();
  private @Nullable SwsContext scaler;
  private @Nullable Format current;

  public FrameConverter(Use use) {
    this.use = use;
  }

  public Picture convert(AVFrame frame) throws InputException {
    Format format = formatOf(frame, use);
    if (!format.equals(current)) {
      prepare(format);
    }
    sws_scale(scaler, frame.data(), frame.linesize(), 0, format.height, rgb.data(), rgb.linesize());
    int[] pixels = new int[format.width * format.height];
    if (format.hdr || format.own.isPresent()) {
      fromDeepRows(frame, format, pixels);
      if (hasAlpha(frame)) {
        addAlpha(frame, pixels);
      }
    } else {
      IntBuffer packed = plane(0).asIntBuffer();
      int stride = rgb.linesize(0) / Integer.BYTES;
      for (int y = 0; y < format.height; y++) {
        packed.get(y * stride, pixels, y * format.width, format.width);
      }
      // The scaler reads 8-bit gray through a palette, and so misses its range.
      if (use == Use.STILL
          && format.pixels == AV_PIX_FMT_GRAY8
          && frame.color_range() == AVCOL_RANGE_MPEG) {
        Arrays.setAll(pixels, i -> 0xFF000000 | fullRange(pixels[i] & 255) * 0x010101);
      }
    }
    return Picture.ofRgb(pixels, format.width, format.height);
  }

  /** A video's frame as plain planes, unless it is of a kind that only the scaler converts. */
  static Optional<Yuv> planes(AVFrame frame, Turn turn) throws InputException {
    Format format = formatOf(frame, Use.VIDEO);
    AVPixFmtDescriptor layout = av_pix_fmt_desc_get(frame.format());
    int depth = layout.comp(0).depth();
    String name = layout.name().getString();
    if (!PLANAR.matcher(name).matches()
        || format.hdr
        || format.own.isPresent()
        || frame.linesize(0) <= 0
        || frame.linesize(1) != frame.linesize(2)) {
      return Optional.empty();
    }
    Coded.Sampling sampling =
        new Coded.Sampling(
            format.width, format.height, 1 << layout.log2_chroma_w(), 1 << layout.log2_chroma_h());
    List<ByteBuffer> planes = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      long rows = i == 0 ? format.height : sampling.chromaHeight();
      long last = (i == 0 ? format.width : sampling.chromaWidth()) * (depth > 8 ? 2L : 1);
      planes.add(frame.data(i).capacity((rows - 1) * frame.linesize(i) + last).asByteBuffer());
    }
    YuvMatrix matrix =
        ColourMatrix.inWholeNumbers(
            format.matrix, format.fullRange || name.startsWith("yuvj"), depth);
    return Optional.of(
        new Yuv(planes, frame.linesize(0), frame.linesize(1), sampling, matrix, turn));
  }

  /** Whether the top bytes of a converted frame's pixels are their alpha. */
  public static boolean hasAlpha(AVFrame frame) {
    return (av_pix_fmt_desc_get(frame.format()).flags() & AV_PIX_FMT_FLAG_ALPHA) != 0;
  }

  /** The scaler's 16-bit forms have no alpha, so it is read from the frame. */
  private static void addAlpha(AVFrame frame, int[] pixels) {
    AVPixFmtDescriptor layout = av_pix_fmt_desc_get(frame.format());
    int last = layout.nb_components() - 1;
    int peak = (1 << layout.comp(last).depth()) - 1;
    short[] row = new short[frame.width()];
    try (ShortPointer line = new ShortPointer(row.length)) {
      for (int y = 0; y < frame.height(); y++) {
        av_read_image_line(line, frame.data(), frame.linesize(), layout, 0, y, last, row.length, 0);
        line.get(row);
        for (int x = 0, at = y * row.length; x < row.length; x++, at++) {
          pixels[at] = (pixels[at] & 0xFFFFFF) | ((row[x] & 0xFFFF) * 255 / peak) << 24;
        }
      }
    }
  }

  private static int fullRange(int limited) {
    return Math.max(0, Math.min(255, ((limited - 16) * 255 + 109) / 219));
  }

  private ByteBuffer plane(int index) {
    return rgb.data(index).capacity((long) rgb.linesize(index) * rgb.height()).asByteBuffer();
  }

  /** Finishes what the scaler left at 16 bits: HDR, and planes whose matrix it does not know. */
  private void fromDeepRows(AVFrame frame, Format format, int[] pixels) {
    short[] row = new short[3 * format.width];
    short[][] rows = format.own.isPresent() ? new short[3][format.width] : new short[][] {row};
    ShortBuffer[] planes = new ShortBuffer[rows.length];
    Arrays.setAll(planes, i -> plane(i).asShortBuffer());
    int stride = rgb.linesize(0) / Short.BYTES;
    int depth = av_pix_fmt_desc_get(format.pixels).comp(0).depth();
    boolean pq = frame.color_trc() == AVCOL_TRC_SMPTE2084;
    boolean wide = frame.color_primaries() != AVCOL_PRI_BT709;
    for (int y = 0; y < format.height; y++) {
      for (int i = 0; i < rows.length; i++) {
        planes[i].get(y * stride, rows[i]);
      }
      format.own.ifPresent(matrix -> matrix.apply(rows, depth, format.fullRange, row));
      if (format.hdr) {
        (pq ? ToneMap.PQ : ToneMap.HLG).apply(row, wide, pixels, y * format.width);
      } else {
        for (int x = 0; x < format.width; x++) {
          pixels[y * format.width + x] =
              0xFF000000
                  | narrow(row[3 * x]) << 16
                  | narrow(row[3 * x + 1]) << 8
                  | narrow(row[3 * x + 2]);
        }
      }
    }
  }

  private static int narrow(short sample) {
    return ((sample & 0xFFFF) + 128) / 257;
  }

  /** A picture as an encoder takes it: 4:2:0, limited range, BT.601. The caller frees the frame. */
  static AVFrame toYuv(Picture picture) {
    int width = picture.width();
    int height = picture.height();
    AVFrame frame = av_frame_alloc().width(width).height(height).format(AV_PIX_FMT_YUV420P).pts(0);
    av_frame_get_buffer(frame, 0);
    SwsContext toYuv =
        sws_getContext(
            width,
            height,
            AV_PIX_FMT_BGR0,
            width,
            height,
            frame.format(),
            SWS_BICUBIC,
            null,
            null,
            (double[]) null);
    // The scaler reads a little past the last pixel.
    try (IntPointer pixels = new IntPointer(picture.pixels().length + 64L).put(picture.pixels());
        PointerPointer<Pointer> planes = new PointerPointer<>(pixels, null, null, null);
        IntPointer strides = new IntPointer(width * Integer.BYTES, 0, 0, 0)) {
      sws_scale(toYuv, planes, strides, 0, height, frame.data(), frame.linesize());
    } finally {
      sws_freeContext(toYuv);
    }
    return frame;
  }

  private static Format formatOf(AVFrame frame, Use use) throws InputException {
    boolean hdr =
        frame.color_trc() == AVCOL_TRC_SMPTE2084 || frame.color_trc() == AVCOL_TRC_ARIB_STD_B67;
    int matrix = frame.colorspace();
    AVPixFmtDescriptor layout = av_pix_fmt_desc_get(frame.format());
    boolean chroma = layout.nb_components() >= 3 && (layout.flags() & AV_PIX_FMT_FLAG_RGB) == 0;
    if (chroma) {
      ColourMatrix.requireKnown(matrix);
    }
    // Encoders that say nothing may leave the number 0, which subsampled planes cannot mean.
    boolean identity = matrix == AVCOL_SPC_RGB && use == Use.STILL && layout.log2_chroma_w() == 0;
    if (matrix == AVCOL_SPC_CHROMA_DERIVED_NCL) {
      matrix =
          switch (frame.color_primaries()) {
            case AVCOL_PRI_BT709 -> SWS_CS_ITU709;
            case AVCOL_PRI_BT2020 -> SWS_CS_BT2020;
            default ->
                throw InputException.unsupported(
                    "a colour matrix that is derived from rare primaries");
          };
    } else if (matrix == AVCOL_SPC_UNSPECIFIED || matrix == AVCOL_SPC_RGB) {
      boolean high = use == Use.VIDEO && (frame.width() >= 1280 || frame.height() > 576);
      matrix = hdr ? SWS_CS_BT2020 : high ? SWS_CS_ITU709 : SWS_CS_ITU601;
    }
    Optional<ColourMatrix> own = Optional.empty();
    if (identity || matrix == AVCOL_SPC_YCGCO) {
      own = Optional.of(identity ? ColourMatrix.IDENTITY : ColourMatrix.YCGCO);
    } else if (hdr && use == Use.STILL) {
      own = Optional.of(ColourMatrix.ycbcr(matrix));
    }
    return new Format(
        frame.width(),
        frame.height(),
        frame.format(),
        matrix,
        frame.color_range() == AVCOL_RANGE_JPEG,
        hdr,
        own.filter(any -> chroma));
  }

  private void prepare(Format format) throws InputException {
    int target =
        format.own.isPresent()
            ? AV_PIX_FMT_YUV444P16LE
            : format.hdr ? AV_PIX_FMT_RGB48LE : AV_PIX_FMT_BGRA;
    int flags = use == Use.STILL ? SWS_BILINEAR | SWS_FULL_CHR_H_INT | SWS_ACCURATE_RND : SWS_POINT;
    current = null;
    sws_freeContext(scaler);
    scaler =
        sws_getContext(
            format.width,
            format.height,
            format.pixels,
            format.width,
            format.height,
            target,
            flags,
            null,
            null,
            (double[]) null);
    av_frame_unref(rgb);
    if (scaler == null
        || av_frame_get_buffer(rgb.width(format.width).height(format.height).format(target), 0)
            < 0) {
      throw InputException.unreadable("its pixels cannot be converted to RGB");
    }
    IntPointer matrix = sws_getCoefficients(format.matrix);
    // Planes are only to be widened, which is what the scaler does between limited ranges.
    int toFull = format.own.isPresent() ? 0 : 1;
    sws_setColorspaceDetails(
        scaler, matrix, format.fullRange ? toFull : 0, matrix, toFull, 0, 1 << 16, 1 << 16);
    current = format;
  }

  @Override
  public void close() {
    sws_freeContext(scaler);
    scaler = null;
    av_frame_free(rgb);
  }
}
