package org.fovea.video;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.fovea.Picture;
import org.fovea.ffmpeg.Deinterlacer;
import org.fovea.ffmpeg.Demuxer;
import org.fovea.ffmpeg.FrameConverter;
import org.fovea.ffmpeg.FrameDecoder;
import org.fovea.image.InputException;
import org.fovea.image.SizeGate;
import org.jspecify.annotations.Nullable;

/** Decodes a video into upright sRGB pictures with their times, going on past damage. */
final class VideoReader implements AutoCloseable {
  /** Is told of every frame in the span, in order. */
  interface Sink {
    /** A frame that was chosen. */
    void picture(Moment moment, Picture picture);

    /** The stream is damaged between these times. */
    void damage(double start, double end);
  }

  private record Waiting(Moment moment, boolean chosen) {}

  private final Demuxer demuxer;
  private final SizeGate gate;
  private final Sampling sampling;
  private final DoublePredicate chooser;
  private final Track track;
  private final Timeline timeline;
  private final FrameDecoder decoder;
  private final FrameConverter converter = new FrameConverter(FrameConverter.Use.VIDEO);
  private final Deque<Waiting> waiting = new ArrayDeque<>();
  private @Nullable Deinterlacer deinterlacer;

  private double end;
  private boolean pastSpan;

  /** The demuxer stays the caller's to close. */
  VideoReader(Demuxer demuxer, Sampling sampling, double maxMegapixels, int threads)
      throws InputException {
    this.demuxer = demuxer;
    this.sampling = sampling;
    chooser = sampling.chooser();
    gate = SizeGate.upTo(maxMegapixels);
    try {
      track = new Track(demuxer);
      gate.admit(track.parameters().width(), track.parameters().height());
      timeline = track.timelineFrom(sampling.start());
      // Codecs pad frames to whole blocks, so the gate has the last word.
      decoder = new FrameDecoder(track.parameters(), threads, (long) (2e6 * maxMegapixels));
    } catch (InputException e) {
      converter.close();
      throw e;
    }
  }

  /** The seconds that the container claims; 0 if it does not. */
  double duration() {
    return track.duration();
  }

  /** When the last frame read is gone. */
  double end() {
    return end;
  }

  void read(Sink sink) throws InputException {
    while (!pastSpan && track.read()) {

      decoder.send(demuxer.packet());
      drain(sink);
    }
    decoder.finish();
    drain(sink);
    flushFields(sink);
    double missing = track.missing(timeline.period());
    if (!pastSpan && (decoder.takeDamage() || track.takeLoss() || missing > 0)) {
      sink.damage(Math.max(0, end - timeline.period()), Math.min(sampling.end(), end + missing));
    }
  }

  private void drain(Sink sink) throws InputException {
    while (!pastSpan && decoder.receive()) {
      AVFrame frame = decoder.frame();
      gate.admit(frame.width(), frame.height());
      double before = end;
      Moment moment =
          timeline.next(
              track.seconds(frame.best_effort_timestamp()), track.seconds(frame.duration()));
      pastSpan = moment.time() + Sampling.SLACK >= sampling.end();
      end = pastSpan ? moment.time() : timeline.end();
      boolean lost = track.takeLoss();
      boolean damaged = decoder.takeDamage() || lost;
      // A capture that joins a broadcast starts with packets that cannot be decoded, and is whole.
      if (damaged && moment.time() > sampling.start() && !pastSpan) {
        sink.damage(Math.max(sampling.start(), Math.min(before, moment.time())), end);
      }
      if (!pastSpan) {
        show(frame, new Waiting(moment, chooser.test(moment.time())), sink);
      }
    }
  }

  private void show(AVFrame frame, Waiting entry, Sink sink) throws InputException {
    if (deinterlacer != null && !deinterlacer.accepts(frame)) {
      flushFields(sink);
    }
    if (deinterlacer == null && Deinterlacer.isInterlaced(frame)) {
      deinterlacer = new Deinterlacer(frame);
    }
    waiting.add(entry);
    if (deinterlacer == null) {
      emit(frame, sink);
    } else {
      deinterlacer.send(frame);
      emitAll(deinterlacer, sink);
    }
  }

  private void flushFields(Sink sink) throws InputException {
    if (deinterlacer != null) {
      try (Deinterlacer last = deinterlacer) {
        deinterlacer = null;
        last.finish();
        emitAll(last, sink);
        waiting.clear();
      }
    }
  }

  private void emitAll(Deinterlacer from, Sink sink) throws InputException {
    for (Optional<AVFrame> frame = from.receive(); frame.isPresent(); frame = from.receive()) {
      emit(frame.get(), sink);
    }
  }

  private void emit(AVFrame frame, Sink sink) throws InputException {
    Waiting entry = waiting.remove();
    if (entry.chosen) {
      sink.picture(entry.moment, track.sideData().apply(converter.convert(frame)));
    }
  }

  @Override
  public void close() {
    Optional.ofNullable(deinterlacer).ifPresent(Deinterlacer::close);
    decoder.close();
    converter.close();
  }
}
