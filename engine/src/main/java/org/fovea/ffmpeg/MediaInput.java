package org.fovea.ffmpeg;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.fovea.image.InputException;

/** Bytes for a {@link Demuxer}. Java does all the reading, so FFmpeg never sees a name. */
public record MediaInput(ReadableByteChannel channel, boolean seekable) {
  public static MediaInput of(byte[] bytes) {
    return new MediaInput(new SeekableInMemoryByteChannel(bytes), true);
  }

  /** The stream is closed with the demuxer. */
  public static MediaInput of(InputStream stream) {
    return new MediaInput(Channels.newChannel(stream), false);
  }

  public static MediaInput of(Path file) throws InputException {
    try {
      return new MediaInput(Files.newByteChannel(file), Files.isRegularFile(file));
    } catch (IOException e) {
      throw InputException.unreadable(e);
    }
  }
}
