package org.fovea.walk;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/** Writes each kind of shard. */
public enum Shards {
  TAR("tar"),
  TAR_GZ("tar.gz"),
  /** Compressed, with each member's size after it. */
  ZIP("zip"),
  /** Not compressed, with each member's size before it. */
  STORED_ZIP("ZIP");

  final String extension;

  Shards(String extension) {
    this.extension = extension;
  }

  /** A shard with these members, in order of name. */
  public byte[] of(Map<String, byte[]> members) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      if (this == TAR || this == TAR_GZ) {
        tar(new TreeMap<>(members), bytes);
      } else {
        zip(new TreeMap<>(members), bytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void tar(Map<String, byte[]> members, ByteArrayOutputStream bytes) throws IOException {
    try (TarArchiveOutputStream tar =
        new TarArchiveOutputStream(this == TAR ? bytes : new GZIPOutputStream(bytes), "UTF-8")) {
      tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        TarArchiveEntry entry = new TarArchiveEntry(member.getKey());
        entry.setSize(member.getValue().length);
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        tar.write(member.getValue());
        tar.closeArchiveEntry();
      }
    }
  }

  private void zip(Map<String, byte[]> members, ByteArrayOutputStream bytes) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        ZipEntry entry = new ZipEntry(member.getKey());
        entry.setTime(1L << 40);
        if (this == STORED_ZIP) {
          CRC32 sum = new CRC32();
          sum.update(member.getValue());
          entry.setMethod(ZipEntry.STORED);
          entry.setSize(member.getValue().length);
          entry.setCrc(sum.getValue());
        }
        zip.putNextEntry(entry);
        zip.write(member.getValue());
      }
    }
  }
}
