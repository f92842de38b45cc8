package org.fovea.walk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.fovea.MediaKind;
import org.fovea.Walk;
import org.fovea.files.FileNames;
import org.fovea.input.InputException;

/** Writes a shard again, in its own format and order, with only some of its pictures. */
public final class ShardCopy {
  private ShardCopy() {}

  /**
   * A member that is no picture goes along if a picture of its sample is kept. As in WebDataset, a
   * sample is the members whose names agree up to the first dot after their folders.
   *
   * @param pictures for the name of each, whether it is kept, as often as the name occurs; this is
   *     used up
   * @throws IOException if a picture that is to be kept cannot be copied
   */
  public static void write(Path shard, Map<String, Queue<Boolean>> pictures, Path copy)
      throws IOException {
    Set<String> samples = new HashSet<>();
    pictures.forEach(
        (name, kept) -> {
          if (kept.contains(true)) {
            samples.add(sampleOf(name));
          }
        });
    try (ShardWalk walk = ShardWalk.of(shard, MediaKind.IMAGE, Walk.images(List.of()));
        Target target = new Target(copy)) {
      Members members = walk.members();
      for (Optional<Members.Member> member = next(members);
          member.isPresent();
          member = next(members)) {
        String name = ShardWalk.innerName(member.get());
        Queue<Boolean> own = pictures.get(name);
        if (member.get().plain()
            && (own == null
                ? samples.contains(sampleOf(name))
                : Objects.equals(own.peek(), true))) {
          Optional<byte[]> content = whole(members);
          if (content.isEmpty()) {
            continue;
          }
          target.add(member.get().name(), content.get());
        }
        if (own != null) {
          own.poll();
        }
      }
      if (walk.hasFailed() || pictures.values().stream().anyMatch(left -> left.contains(true))) {
        throw new IOException("it cannot be read as it was when it was scored");
      }
    } catch (InputException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private static String sampleOf(String name) {
    int dot = name.indexOf('.', name.lastIndexOf('/') + 1);
    return dot < 0 ? name : name.substring(0, dot);
  }

  /** A damaged shard has had a row that says so, and ends where it breaks. */
  private static Optional<Members.Member> next(Members members) {
    try {
      return members.next();
    } catch (IOException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | ArithmeticException e) {
      return Optional.empty();
    }
  }

  private static Optional<byte[]> whole(Members members) {
    try {
      byte[] content = members.content().readAllBytes();
      CRC32 sum = new CRC32();
      sum.update(content);
      members.verify(sum.getValue());
      return Optional.of(content);
    } catch (IOException | InputException e) {
      return Optional.empty();
    }
  }

  /** Members all get one time, so that the same choice gives the same bytes. */
  private static final class Target implements Closeable {
    private final OutputStream out;

    Target(Path file) throws IOException {
      String extension = FileNames.extension(file);
      OutputStream bytes =
          new BufferedOutputStream(Files.newOutputStream(file), WatchedStream.BUFFER);
      if (extension.equals("zip")) {
        out = new ZipOutputStream(bytes);
      } else {
        TarArchiveOutputStream tar =
            new TarArchiveOutputStream(
                extension.equals("tar") ? bytes : new GZIPOutputStream(bytes), UTF_8.name());
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
        tar.setAddPaxHeadersForNonAsciiNames(true);
        out = tar;
      }
    }

    void add(String name, byte[] content) throws IOException {
      if (out instanceof TarArchiveOutputStream tar) {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(content.length);
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        tar.write(content);
        tar.closeArchiveEntry();
      } else if (out instanceof ZipOutputStream zip) {
        ZipEntry entry = new ZipEntry(name);
        entry.setTimeLocal(LocalDateTime.of(1980, 1, 2, 0, 0));
        zip.putNextEntry(entry);
        zip.write(content);
      }
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
