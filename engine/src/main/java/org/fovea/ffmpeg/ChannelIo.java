package org.fovea.ffmpeg;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FORCE;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_SIZE;
import static org.bytedeco.ffmpeg.global.avformat.avio_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avio_context_free;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXTERNAL;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.ffmpeg.avformat.Seek_Pointer_long_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** An FFmpeg I/O context that reads from a Java channel. */
final class ChannelIo implements AutoCloseable {
  private static final int BUFFER = 1 << 16;
  private static final int SEEK_CURRENT = 1;
  private static final int SEEK_END = 2;

  // JavaCPP allows only a few live callbacks of a kind, so all contexts share two, and are told
  // apart by the address that they pass back.
  private static final Map<Long, ChannelIo> OPEN = new ConcurrentHashMap<>();

  private static final Read_packet_Pointer_BytePointer_int READ =
      new Read_packet_Pointer_BytePointer_int() {
        @Override
        public int call(Pointer key, BytePointer buffer, int size) {
          return requireNonNull(OPEN.get(key.address())).read(buffer.capacity(size).asByteBuffer());
        }
      }.retainReference();

  private static final Seek_Pointer_long_int SEEK =
      new Seek_Pointer_long_int() {
        @Override
        public long call(Pointer key, long offset, int whence) {
          return requireNonNull(OPEN.get(key.address())).seek(offset, whence & ~AVSEEK_FORCE);
        }
      }.retainReference();

  private final MediaInput input;
  private final BytePointer key = new BytePointer(1);
  private final AVIOContext context;
  private @Nullable IOException failure;

  ChannelIo(MediaInput input) {
    this.input = input;
    context =
        avio_alloc_context(
            new BytePointer(av_malloc(BUFFER)),
            BUFFER,
            0,
            key,
            READ,
            null,
            input.seekable() ? SEEK : null);
    OPEN.put(key.address(), this);
  }

  AVIOContext context() {
    return context;
  }

  /** Why reading stopped, if it was not the end of the input. */
  Optional<IOException> failure() {
    return Optional.ofNullable(failure);
  }

  private int read(ByteBuffer buffer) {
    try {
      int count = input.channel().read(buffer);
      return count <= 0 ? AVERROR_EOF : count;
    } catch (IOException e) {
      failure = e;
      return AVERROR_EXTERNAL;
    }
  }

  private long seek(long offset, int whence) {
    SeekableByteChannel channel = (SeekableByteChannel) input.channel();
    try {
      if (whence == AVSEEK_SIZE) {
        return channel.size();
      }
      long target =
          offset
              + (whence == SEEK_CURRENT
                  ? channel.position()
                  : whence == SEEK_END ? channel.size() : 0);
      channel.position(target);
      return target;
    } catch (IOException | IllegalArgumentException e) {
      // A damaged index points anywhere; the demuxer copes with a seek that fails.
      return AVERROR_EXTERNAL;
    }
  }

  @Override
  public void close() {
    av_free(context.buffer());
    avio_context_free(context);
    OPEN.remove(key.address());
    key.close();
    try {
      input.channel().close();
    } catch (IOException e) {
      failure = e;
    }
  }
}
