package org.fovea.video;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_DURATION_FROM_STREAM;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_TS_DISCONT;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.av_find_best_stream;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_frame_rate;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entries_count;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entry;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.AV_TIME_BASE;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.javacpp.PointerPointer;
import org.fovea.ffmpeg.Demuxer;
import org.fovea.ffmpeg.SideData;
import org.fovea.image.InputException;

/** The packets of a container's main video stream, and what the container says about it. */
final class Track {
  /** Under this many seconds, decoding up to the start is quick, and counts the frames exactly. */
  private static final double WORTH_SEEKING = 10;

  /** Containers' own durations are this loose, in seconds. */
  private static final double DURATION_SLACK = 0.3;

  private static final int SPLICE_PACKETS = 3;

  private final Demuxer demuxer;
  private final AVFormatContext context;
  private final AVStream stream;
  private final double tick;

  /** Where the packets of all streams have got to, in the container's seconds. */
  private double reached = Double.NEGATIVE_INFINITY;

  /** The packets left in which a key frame can show that a loss was a splice. */
  private int grace;

  private boolean lost;

  Track(Demuxer demuxer) throws InputException {
    this.demuxer = demuxer;
    context = demuxer.context();
    avformat_find_stream_info(context, (PointerPointer<?>) null);
    int best =
        av_find_best_stream(context, AVMEDIA_TYPE_VIDEO, -1, -1, (PointerPointer<?>) null, 0);
    if (best < 0 || (context.streams(best).disposition() & AV_DISPOSITION_ATTACHED_PIC) != 0) {
      throw InputException.unreadable("it has no video stream");
    }
    stream = context.streams(best);
    tick = av_q2d(stream.time_base());
  }

  AVCodecParameters parameters() {
    return stream.codecpar();
  }

  SideData sideData() {
    return new SideData(parameters().coded_side_data(), parameters().nb_coded_side_data());
  }

  /**
   * A timeline for the frames to come, which start a little before {@code start} if it can seek.
   */
  Timeline timelineFrom(double start) {
    boolean spliced = isSpliced();
    Timeline timeline;
    try (AVRational rate = av_guess_frame_rate(context, stream, null)) {
      timeline = new Timeline(av_q2d(rate), spliced);
    }
    long first = stream.start_time();
    if (start > WORTH_SEEKING
        && !spliced
        && first != AV_NOPTS_VALUE
        && context.pb().seekable() != 0
        && av_seek_frame(
                context, stream.index(), first + (long) ((start - 1) / tick), AVSEEK_FLAG_BACKWARD)
            >= 0) {
      timeline.soughtFrom(seconds(first));
    }
    return timeline;
  }

  /** NaN if there is no stamp. */
  double seconds(long stamp) {
    return stamp == AV_NOPTS_VALUE ? Double.NaN : stamp * tick;
  }

  /** Moves the demuxer to this stream's next packet; false at the end. */
  boolean read() {
    while (demuxer.read()) {
      AVPacket packet = demuxer.packet();
      long stamp = Math.max(packet.pts(), packet.dts());
      if (stamp != AV_NOPTS_VALUE) {
        reached =
            Math.max(
                reached,
                (stamp + packet.duration())
                    * av_q2d(context.streams(packet.stream_index()).time_base()));
      }
      if (packet.stream_index() == stream.index()) {
        watchForLoss(packet);
        return true;
      }
    }
    lost |= grace > 0;
    return false;
  }

  /** Where two transport streams were joined, the counters jump just before a key frame. */
  private void watchForLoss(AVPacket packet) {
    grace = (packet.flags() & AV_PKT_FLAG_KEY) != 0 ? 0 : grace;
    lost |= grace > 0 && --grace == 0;
    if (Demuxer.isCorrupt(packet) && grace == 0) {
      lost |= !isSpliced();
      grace = isSpliced() ? SPLICE_PACKETS : 0;
    }
  }

  private boolean isSpliced() {
    return (context.iformat().flags() & AVFMT_TS_DISCONT) != 0;
  }

  /** Whether data has gone missing since this was last asked. */
  boolean takeLoss() {
    boolean found = lost || demuxer.failed();
    lost = false;
    return found;
  }

  /** The seconds that the container claims; 0 if it does not. */
  double duration() {
    return Math.max(0, context.duration()) / (double) AV_TIME_BASE;
  }

  /** At the end, the seconds that the header promised and the file did not hold. */
  double missing(double period) {
    boolean promised =
        context.duration_estimation_method() == AVFMT_DURATION_FROM_STREAM
            && Double.isFinite(reached);
    // An index that was read to its end is whole, however long it says that the last frame stays.
    int entries = avformat_index_get_entries_count(stream);
    boolean indexed = entries > 0 && entries == stream.nb_frames();
    double promise =
        indexed ? seconds(avformat_index_get_entry(stream, entries - 1).timestamp()) : duration();
    double shortfall = promise - reached;
    return promised && shortfall > (indexed ? 0 : DURATION_SLACK + period) ? shortfall : 0;
  }
}
