package org.fovea.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_set;

import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.fovea.image.InputException;

/** Reads the packets of a container. It can open nothing beyond the bytes that it was given. */
public final class Demuxer implements AutoCloseable {
  /** Containers and bare streams that hold their own data; playlists and the like are not here. */
  private static final String FORMATS =
      "mov,matroska,mpegts,mpeg,avi,flv,asf,ogg,mxf,nut,dv,rm,wtv,gxf,ivf,yuv4mpegpipe,gif,apng,"
          + "h264,hevc,vvc,av1,obu,m4v,mpegvideo,vc1,dnxhd,mjpeg,jpeg_pipe";

  private final ChannelIo io;
  private final AVFormatContext context;
  private final AVPacket packet = av_packet_alloc();
  private boolean failed;

  private Demuxer(ChannelIo io, AVFormatContext context) {
    this.io = io;
    this.context = context;
  }

  public static Demuxer open(MediaInput input) throws InputException {
    Ffmpeg.load();
    ChannelIo io = new ChannelIo(input);
    AVFormatContext context = avformat_alloc_context().pb(io.context());
    av_opt_set(context, "format_whitelist", FORMATS, 0);
    av_opt_set(context, "protocol_whitelist", "none", 0);
    int code = avformat_open_input(context, "", null, null);
    if (code < 0) {
      boolean empty = io.context().bytes_read() == 0;
      io.close();
      throw io.failure()
          .map(InputException::unreadable)
          .orElseGet(
              () ->
                  InputException.unreadable(
                      empty
                          ? "the file is empty"
                          : "its header or index is missing or damaged, or it is not in a format that Fovea reads ("
                              + Ffmpeg.describe(code)
                              + ")"));
    }
    return new Demuxer(io, context);
  }

  public AVFormatContext context() {
    return context;
  }

  /** Moves to the next packet; false at the end, or where the input stops making sense. */
  public boolean read() {
    av_packet_unref(packet);
    int code = av_read_frame(context, packet);
    failed |= code < 0 && (code != AVERROR_EOF || io.failure().isPresent());
    return code >= 0;
  }

  public AVPacket packet() {
    return packet;
  }

  /** Whether reading ended in an error. */
  public boolean failed() {
    return failed;
  }

  public static boolean isCorrupt(AVPacket packet) {
    return (packet.flags() & AV_PKT_FLAG_CORRUPT) != 0;
  }

  @Override
  public void close() {
    av_packet_free(packet);
    avformat_close_input(context);
    io.close();
  }
}
