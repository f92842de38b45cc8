package org.fovea.ffmpeg;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import java.util.Arrays;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.fovea.Picture;
import org.fovea.alpha.Alpha;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.kernels.Yuv;
import org.fovea.pixels.Draft;

/**
 * Lends decoded frames to other threads, which turn them into pictures, so that the decoding thread
 * does nothing else. Close it once those threads are done; it frees the frames that are still out.
 */
public final class LentFrames implements AutoCloseable {
  /** What a frame is turned into. */
  public enum Form {
    /** Stretched to square pixels, as a player does. */
    SHOWN,
    /** With its pixels' stored shape. */
    STORED,
    /** The same in the colours of FFmpeg's scaler, on which video signatures of format 1 stand. */
    FROM_SCALER
  }

  /** A frame that is not yet a picture. */
  public final class Loan implements AutoCloseable {
    private final AVFrame frame;
    private final SideData sideData;

    private Loan(AVFrame frame, SideData sideData) {
      this.frame = frame;
      this.sideData = sideData;
    }

    /** Tells a gate the frame's size, and gives its draft, which lasts as long as this loan. */
    public Draft draft(SizeGate gate, Form form) throws InputException {
      SideData shown = form == Form.SHOWN ? sideData : sideData.withPixelsAsCoded();
      gate.admit(Math.max(frame.width(), shown.shownWidth(frame.width())), frame.height());
      Optional<Yuv> planes =
          form == Form.FROM_SCALER
              ? Optional.empty()
              : FrameConverter.planes(frame, shown.orientation().turn());
      if (planes.isEmpty()) {
        return Draft.of(scaled(shown));
      }
      Supplier<Picture> onHost =
          () -> shown.apply(Picture.ofRgb(planes.get().toPixels(), frame.width(), frame.height()));
      return shown.onlyTurns() ? Draft.of(planes.get(), onHost) : Draft.of(onHost.get());
    }

    private Picture scaled(SideData shown) throws InputException {
      FrameConverter spare = idle.poll();
      FrameConverter converter =
          spare == null ? new FrameConverter(FrameConverter.Use.VIDEO) : spare;
      try {
        Picture coded = converter.convert(frame);
        // Many writers of raw video leave the fourth byte at zero.
        if (FrameConverter.hasAlpha(frame)
            && Arrays.stream(coded.pixels()).anyMatch(pixel -> pixel >>> 24 != 0)) {
          Alpha.overWhite(coded.pixels());
          Alpha.showIfVanished(coded.pixels());
        }
        return shown.apply(coded);
      } finally {
        idle.add(converter);
      }
    }

    @Override
    public void close() {
      open.remove(this);
      av_frame_free(frame);
    }
  }

  private final Queue<FrameConverter> idle = new ConcurrentLinkedQueue<>();
  private final Set<Loan> open = ConcurrentHashMap.newKeySet();

  /** Keeps the frame's pixels alive, without copying them. */
  public Loan lend(AVFrame frame, SideData sideData) throws InputException {
    AVFrame reference = av_frame_clone(frame);
    if (reference == null) {
      throw InputException.outOfMemory();
    }
    Loan loan = new Loan(reference, sideData);
    open.add(loan);
    return loan;
  }

  @Override
  public void close() {
    open.forEach(Loan::close);
    idle.forEach(FrameConverter::close);
    idle.clear();
  }
}
