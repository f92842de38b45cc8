package org.fovea.ffmpeg;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.fovea.Source;
import org.fovea.files.FileNames;
import org.fovea.input.InputException;
import org.fovea.input.Spool;

/** Bytes for a {@link Demuxer}. Java does all the reading, so FFmpeg never sees a name. */
public record MediaInput(ReadableByteChannel channel, boolean seekable) {
  private static final Set<String> PLAYLISTS =
      Set.of("m3u", "m3u8", "mpd", "ffconcat", "pls", "xspf");
  private static final Pattern PATTERN =
      Pattern.compile("%\\d*d|[*#].*\\.(png|jpe?g|tiff?|dpx|exr|bmp)$");

  public static MediaInput of(byte[] bytes) {
    return new MediaInput(new SeekableInMemoryByteChannel(bytes), true);
  }

  public static MediaInput of(Source source) throws InputException {
    return HeifGuard.guarded(open(source));
  }

  private static MediaInput open(Source source) throws InputException {
    if (source instanceof Source.File file) {
      return of(file.path());
    }
    if (source instanceof Source.Streamed streamed && streamed.stream() instanceof Spool spool) {
      return new MediaInput(spool.channel(), true);
    }
    if (source instanceof Source.Streamed streamed) {
      return new MediaInput(
          Channels.newChannel(CloseShieldInputStream.wrap(streamed.stream())), false);
    }
    if (source instanceof Source.Bytes bytes) {
      return of(bytes.content());
    }
    throw InputException.unreadable("pixels are not a video");
  }

  private static MediaInput of(Path file) throws InputException {
    if (PLAYLISTS.contains(FileNames.extension(file))) {
      throw InputException.unreadable("it is a playlist; pipe it in through ffmpeg");
    }
    if (PATTERN.matcher(String.valueOf(file.getFileName())).find() && Files.notExists(file)) {
      throw InputException.unreadable(
          "it is a pattern of frames, and no file; pipe them in through ffmpeg");
    }
    try {
      return new MediaInput(Files.newByteChannel(file), Files.isRegularFile(file));
    } catch (IOException e) {
      throw InputException.unreadable(e);
    }
  }
}
