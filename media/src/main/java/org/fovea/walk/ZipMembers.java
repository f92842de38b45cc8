package org.fovea.walk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.fovea.input.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The members of a zip file, by the header before each. The directory at its end would cost memory
 * for every member, and is what a file that is cut short lacks.
 */
final class ZipMembers implements Members {
  private final ZipArchiveInputStream zip;
  private final BooleanSupplier exhausted;
  private @Nullable ZipArchiveEntry entry;

  /** Whether {@link #entry} is already the next one, or {@link #failure} what stopped that. */
  private boolean ahead;

  private @Nullable IOException failure;

  /** The supplier tells whether more was asked of the stream than it had. */
  ZipMembers(InputStream in, BooleanSupplier exhausted) {
    zip = new ZipArchiveInputStream(in, UTF_8.name(), true, true);
    this.exhausted = exhausted;
  }

  @Override
  public Optional<Member> next() throws IOException {
    if (failure != null) {
      throw failure;
    }
    do {
      entry = ahead ? entry : zip.getNextEntry();
      ahead = false;
    } while (entry != null && entry.isDirectory());
    if (entry == null) {
      if (exhausted.getAsBoolean()) {
        throw new EOFException();
      }
      return Optional.empty();
    }
    long size = entry.getSize();
    // Windows writes names in its own code page, and the format says to take that for the IBM PC's.
    boolean marked = entry.getNameSource() != ZipArchiveEntry.NameSource.NAME;
    String name =
        marked ? entry.getName() : Members.decoded(entry.getRawName(), Charset.forName("IBM437"));
    return Optional.of(
        new Member(name, false, true, size < 0 ? OptionalLong.empty() : OptionalLong.of(size)));
  }

  @Override
  public InputStream content() throws InputException {
    ZipArchiveEntry current = requireNonNull(entry);
    if (current.getGeneralPurposeBit().usesEncryption()) {
      throw InputException.unsupported("zip encryption");
    }
    ZipMethod method = ZipMethod.getMethodByCode(current.getMethod());
    // The library would read the last two with further libraries, which Fovea does not have.
    if (!zip.canReadEntryData(current)
        || method == ZipMethod.XZ
        || method == ZipMethod.ZSTD
        || method == ZipMethod.ZSTD_DEPRECATED) {
      throw InputException.unsupported(
          "the zip compression " + (method == null ? current.getMethod() : method));
    }
    return zip;
  }

  /** A member's checksum may follow it, and is then read on the way to the next. */
  @Override
  public void verify(long checksum) throws InputException {
    ZipArchiveEntry read = requireNonNull(entry);
    try {
      ahead = true;
      entry = zip.getNextEntry();
    } catch (IOException e) {
      failure = e;
    }

    if (read.getCrc() >= 0 && read.getCrc() != checksum) {
      throw InputException.damaged("zip", "its checksum is wrong");
    }
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
