package org.fovea.walk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** The members of a tar file. */
final class TarMembers extends TarArchiveInputStream implements Members {
  /** More than any blocking of records leaves after the end. */
  private static final int TRAILER = 4 << 20;

  /** The library would hold a member's name and its other extended fields whole. */
  private static final int LONGEST_FIELDS = 1 << 20;

  private boolean marked;
  private boolean overlong;

  TarMembers(InputStream in) {
    super(in, ISO_8859_1.name());
  }

  /** Extended fields that are too long are passed over. */
  @Override
  public int read(byte[] into, int at, int length) throws IOException {
    TarArchiveEntry entry = getCurrentEntry();
    boolean fields =
        entry != null
            && (entry.isGNULongNameEntry()
                || entry.isGNULongLinkEntry()
                || entry.isPaxHeader()
                || entry.isGlobalPaxHeader());
    int read = super.read(into, at, length);
    if (fields && entry.getSize() > LONGEST_FIELDS) {
      overlong = true;
      for (byte[] spare = new byte[1 << 16]; read > 0; ) {
        read = super.read(spare, 0, spare.length);
      }
    }
    return read;
  }

  /** Extended fields are in UTF-8, and have been decoded. Other names are in any encoding. */
  private String nameOf(TarArchiveEntry entry) {
    String name = entry.getName();
    return ISO_8859_1.newEncoder().canEncode(name)
        ? Members.decoded(name.getBytes(ISO_8859_1), ISO_8859_1)
        : name;
  }

  /** The library takes a file that just stops for one that has ended. */
  @Override
  protected boolean isEOFRecord(byte @Nullable [] record) {
    boolean end = super.isEOFRecord(record);
    marked |= end && record != null;
    return end;
  }

  @Override
  public Optional<Member> next() throws IOException {
    overlong = false;
    for (TarArchiveEntry entry = getNextEntry(); entry != null; entry = getNextEntry()) {
      if (!entry.isCheckSumOK()) {
        throw new Members.Damage("the checksum of a member's header is wrong");
      }
      if (!entry.isDirectory()) {
        boolean special =
            entry.isLink()
                || entry.isSymbolicLink()
                || entry.isFIFO()
                || entry.isBlockDevice()
                || entry.isCharacterDevice();
        return Optional.of(
            new Member(nameOf(entry), overlong, !special, OptionalLong.of(entry.getRealSize())));
      }
    }
    if (!marked) {
      throw new EOFException();
    }
    // Reading on makes gzip check its sum, and shows a hole of zeros that only looks like the end.
    for (byte after : in.readNBytes(TRAILER)) {
      if (after != 0) {
        throw new Members.Damage("more follows the mark of its end");
      }
    }
    return Optional.empty();
  }

  @Override
  public InputStream content() {
    return this;
  }

  /** Tar has no checksum of contents. */
  @Override
  public void verify(long checksum) {}
}
