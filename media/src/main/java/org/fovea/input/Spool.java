package org.fovea.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.OptionalLong;
import org.apache.commons.io.IOUtils;
import org.fovea.Status;

/**
 * A shard's video, copied to a temporary file since a demuxer must seek. The file has no name, and
 * goes when this is closed or collected.
 */
public final class Spool extends FilterInputStream {
  public static final int MOST_GIGABYTES = 16;

  private final FileChannel channel;

  private Spool(FileChannel channel) {
    super(Channels.newInputStream(channel));
    this.channel = channel;
  }

  /** Copies the rest of a stream, whose size may be known. */
  public static Spool of(InputStream content, OptionalLong size)
      throws IOException, InputException {
    long most = (long) MOST_GIGABYTES << 30;
    if (size.orElse(0) > most) {
      throw tooLarge();
    }
    FileChannel channel =
        FileChannel.open(
            Files.createTempFile("fovea-", ".video"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    try {
      if (IOUtils.copyLarge(content, Channels.newOutputStream(channel), 0, most + 1) > most) {
        throw tooLarge();
      }
      return new Spool(channel.position(0));
    } catch (IOException | InputException e) {
      channel.close();
      throw e;
    }
  }

  private static InputException tooLarge() {
    return new InputException(
        Status.TOO_LARGE,
        "it is over the limit of " + MOST_GIGABYTES + " GB for a video in a shard",
        0,
        0);
  }

  public SeekableByteChannel channel() {
    return channel;
  }
}
