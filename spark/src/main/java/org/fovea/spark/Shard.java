package org.fovea.spark;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.fovea.Source;
import org.fovea.Walk;
import org.jspecify.annotations.Nullable;

/** One pass over the images of a tar or zip file. */
final class Shard implements AutoCloseable {
  private static final String SEPARATOR = "!/";

  private final String name;
  private final InputStream stream;
  private final Walk.Cursor members;

  /** A walk would end on this as it does on damage, and the members after it would be lost. */
  private @Nullable IOException failure;

  /** It closes the stream. */
  Shard(String name, InputStream in, double maxMegapixels) {
    this.name = name;
    stream =
        new FilterInputStream(in) {
          @Override
          public int read(byte[] bytes, int at, int length) throws IOException {
            try {
              return super.read(bytes, at, length);
            } catch (IOException | RuntimeException e) {
              failure = e instanceof IOException checked ? checked : new IOException(e);
              throw e;
            }
          }
        };
    members = Walk.shard(name, stream).withMaxMegapixels(maxMegapixels).iterator();
  }

  /** The shard that a path names, or names a member of. */
  static Optional<String> holding(String path) {
    for (int end = path.indexOf(SEPARATOR); end >= 0; end = path.indexOf(SEPARATOR, end + 1)) {
      if (Walk.isShard(path.substring(0, end))) {
        return Optional.of(path.substring(0, end));
      }
    }
    return Optional.of(path).filter(Walk::isShard);
  }

  String name() {
    return name;
  }

  /** The next image; or, under the shard's own name, the damage that ends it. */
  Optional<Source> next() throws IOException {
    Optional<Source> next = members.hasNext() ? Optional.of(members.next()) : Optional.empty();
    if (failure != null) {
      throw failure;
    }
    return next;
  }

  /** Reads on to what has this name, or else to the end. */
  Optional<Source> skipTo(String wanted) throws IOException {
    Optional<Source> next = next();
    while (next.isPresent() && !next.get().name().equals(wanted)) {
      next = next();
    }
    return next;
  }

  @Override
  public void close() {
    members.close();
    IOUtils.closeQuietly(stream);
  }
}
