package org.fovea.spark;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.AccessControlException;

/** Local files under the scheme {@code flaky}, which notes what is opened and fails on demand. */
public final class FlakyFiles extends RawLocalFileSystem {
  /** What goes wrong with one opening of a file. */
  enum Trouble {
    NO_CONNECTION,
    LOST_HALF_WAY,
    FORBIDDEN
  }

  static final List<String> OPENED = new CopyOnWriteArrayList<>();
  static final Queue<Trouble> TROUBLES = new ConcurrentLinkedQueue<>();

  @Override
  public URI getUri() {
    return URI.create("flaky:///");
  }

  /** The local kind of status can find its owner only under the scheme {@code file}. */
  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus local = super.getFileStatus(path);
    return new FileStatus(
        local.getLen(),
        local.isDirectory(),
        1,
        1 << 20,
        local.getModificationTime(),
        local.getPath());
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    OPENED.add(path.getName());
    Trouble trouble = TROUBLES.poll();
    if (trouble == Trouble.NO_CONNECTION) {
      throw new SocketTimeoutException("connect timed out");
    }
    if (trouble == Trouble.FORBIDDEN) {
      throw new AccessControlException("not for you");
    }
    FSDataInputStream whole = super.open(path, buffer);
    long half = getFileStatus(path).getLen() / 2;
    return trouble == null ? whole : new FSDataInputStream(failingAt(half, whole));
  }

  private static FSInputStream failingAt(long end, FSDataInputStream whole) {
    return new FSInputStream() {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 255;
      }

      @Override
      public int read(byte[] bytes, int at, int length) throws IOException {
        if (getPos() >= end) {
          throw new IOException("connection reset");
        }
        return whole.read(bytes, at, (int) Math.min(length, end - getPos()));
      }

      @Override
      public void seek(long position) throws IOException {
        whole.seek(position);
      }

      @Override
      public long getPos() throws IOException {
        return whole.getPos();
      }

      @Override
      public boolean seekToNewSource(long position) {
        return false;
      }

      @Override
      public void close() throws IOException {
        whole.close();
      }
    };
  }
}
