package org.fovea.walk;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarUtils;
import org.apache.commons.compress.archivers.zip.UnsupportedZipFeatureException;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BrokenInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.fovea.MediaKind;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.Walk;
import org.fovea.files.FileNames;
import org.fovea.image.ImageBytes;
import org.fovea.image.ImageFormat;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.input.Spool;
import org.fovea.input.VideoFormat;
import org.jspecify.annotations.Nullable;

/** The images or videos in a tar, tar.gz or zip file, each read as its turn comes. */
public final class ShardWalk extends Lookahead {
  private static final Pattern HIDDEN = Pattern.compile("(^|/)(\\.(?!\\.?/)|__MACOSX/)");
  private static final Pattern ROOT = Pattern.compile("^(\\.?/)+");
  private static final int TAR_RECORD = 512;

  /** As on Linux. */
  private static final int LONGEST_NAME = 4096;

  private static final int NAME_SHOWN = 60;

  private final String name;
  private final WatchedStream bytes;
  private final @Nullable InputStream owned;
  private final MediaKind kind;
  private final Walk options;
  private final Exclusions exclusions;
  private final SizeGate limit;
  private @Nullable Members members;
  private boolean done;
  private int overlong;

  /** How far reading has got, in words. */
  private String place = "before its first member";

  private ShardWalk(String name, InputStream in, boolean owns, MediaKind kind, Walk options) {
    this.kind = kind;
    this.name = name;
    this.options = options;
    bytes = new WatchedStream(in);
    owned = owns ? in : null;
    exclusions = new Exclusions(options.excludes());
    limit = SizeGate.upTo(options.maxMegapixels());
  }

  /** Walks a stream, and leaves it open. */
  public static ShardWalk of(String name, InputStream in, Walk options) {
    return new ShardWalk(name, in, false, MediaKind.IMAGE, options);
  }

  static ShardWalk of(Path file, MediaKind kind, Walk options) {
    InputStream in;
    try {
      in = Files.newInputStream(file);
    } catch (IOException e) {
      in = failing(e);
    }
    return new ShardWalk(FileNames.spelled(file), in, true, kind, options);
  }

  @Override
  Optional<Source> find() {
    if (done) {
      return Optional.empty();
    }
    Optional<Source> last = Optional.empty();
    try {
      if (members == null) {
        byte[] head = bytes.head(ImageFormat.HEAD);
        if (ImageFormat.of(head).isPresent() && !isTar(head)) {
          return Optional.of(misnamedImage());
        }
        members = open(head);
      }
      for (Optional<Members.Member> member = members.next();
          member.isPresent();
          member = members.next()) {
        Optional<Source> image = visit(members, member.get());
        if (image.isPresent()) {
          return image;
        }
      }
    } catch (InputException e) {
      last = Optional.of(refused(name, e));
    } catch (IOException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | ArithmeticException e) {
      last = Optional.of(refused(name, problem(e)));
    } catch (OutOfMemoryError e) {
      last = Optional.of(refused(name, InputException.outOfMemory()));
    }
    close();
    return last;
  }

  /** All the members, for one who reads them in this walk's place. */
  Members members() throws IOException, InputException {
    members = open(bytes.head(ImageFormat.HEAD));
    return members;
  }

  /** What a row has after the shard's own name. */
  static String innerName(Members.Member member) {
    return ROOT.matcher(member.name()).replaceFirst("");
  }

  boolean hasFailed() {
    return bytes.failure().isPresent();
  }

  private Source misnamedImage() throws IOException, InputException {
    byte[] head = bytes.readNBytes(ImageFormat.HEAD);
    byte[] image =
        ImageBytes.read(head, bytes, OptionalLong.empty(), ImageBytes.Origin.STREAM, limit);
    close();
    return Source.of(name, image);
  }

  private Members open(byte[] head) throws IOException, InputException {
    String start = new String(head, ISO_8859_1);
    if (start.startsWith("PK") && !isTar(head)) {
      if (start.startsWith("PK\5\6")) {
        throw InputException.unreadable("the archive is empty");
      }
      return new ZipMembers(bytes, bytes::exhausted);
    }
    if (!start.startsWith("\u001F\u008B")) {
      return tar(head, bytes);
    }
    InputStream inflated =
        new BufferedInputStream(new GZIPInputStream(bytes, WatchedStream.BUFFER));
    inflated.mark(TAR_RECORD);
    byte[] first = inflated.readNBytes(TAR_RECORD);
    inflated.reset();
    return tar(first, inflated);
  }

  private static Members tar(byte[] head, InputStream in) throws IOException, InputException {
    if (isTar(head)) {
      return new TarMembers(in);
    }
    in.close();
    throw InputException.unreadable(
        head.length == 0 ? "the file is empty" : "it is not a tar, tar.gz or zip archive");
  }

  /** The oldest tar files have no signature, and an empty one is all zeros. */
  private static boolean isTar(byte[] head) {
    try {
      return new String(head, ISO_8859_1).matches("(?s).{257}ustar.*|\0{512}")
          || (head.length >= TAR_RECORD && TarUtils.verifyCheckSum(head));
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private Optional<Source> visit(Members archive, Members.Member member) throws IOException {
    if (member.overlong() || member.name().length() > LONGEST_NAME) {
      String start = member.name().substring(0, Math.min(NAME_SHOWN, member.name().length()));
      String cause = "its name is over the limit of " + LONGEST_NAME + " characters";
      return Optional.of(
          refused(
              name + "!/" + start + "... (" + ++overlong + ")",
              new InputException(Status.TOO_LARGE, cause, 0, 0)));
    }
    String inner = innerName(member);
    String path = name + "!/" + inner;
    place = "in or after its member " + inner;
    if (exclusions.matchMember(inner)) {
      return skip(path, Walk.Reason.EXCLUDED);
    }
    if (HIDDEN.matcher(inner).find()) {
      return skip(path, Walk.Reason.HIDDEN);
    }
    if (!member.plain()) {
      return skip(path, Walk.Reason.SPECIAL);
    }
    String extension = FileNames.extension(inner);
    boolean video = kind == MediaKind.VIDEO;
    boolean named =
        video ? VideoFormat.isVideoExtension(extension) : ImageFormat.isImageExtension(extension);
    try {
      CheckedInputStream in = new CheckedInputStream(archive.content(), new CRC32());
      byte[] head = in.readNBytes(ImageFormat.HEAD);
      named |=
          video
              ? extension.equals("ts") && VideoFormat.isBinary(head)
              : ImageFormat.isUnmistakable(head, extension);
      if (named) {
        Source content =
            video
                ? Source.of(
                    path,
                    Spool.of(
                        new SequenceInputStream(
                            new ByteArrayInputStream(head), CloseShieldInputStream.wrap(in)),
                        member.size()))
                : Source.of(
                    path,
                    ImageBytes.read(head, in, member.size(), ImageBytes.Origin.STREAM, limit));
        archive.verify(in.getChecksum().getValue());
        place = "after its member " + inner;
        return Optional.of(content);
      }
    } catch (InputException e) {
      if (named) {
        return Optional.of(refused(path, e));
      }
    } catch (IOException e) {
      // Only a zip file's members are compressed one by one, so that the next may be whole.
      if (bytes.exhausted() || bytes.failure().isPresent() || !(archive instanceof ZipMembers)) {
        place = "in its member " + inner;
        throw e;
      }
      return Optional.of(refused(path, InputException.damaged("zip", "it cannot be decompressed")));
    } catch (OutOfMemoryError e) {
      return Optional.of(refused(path, InputException.outOfMemory()));
    }
    return skip(path, Walk.Reason.OTHER_KIND);
  }

  private Optional<Source> skip(String path, Walk.Reason reason) {
    options.skips().accept(new Walk.Skip(path, false, reason));
    return Optional.empty();
  }

  private InputException problem(Exception e) {
    return bytes
        .failure()
        .map(failure -> InputException.unreadable(failure).and(members == null ? "" : ", " + place))
        .orElseGet(() -> InputException.unreadable(cause(e)));
  }

  private String cause(Exception e) {
    if (e instanceof UnsupportedZipFeatureException) {
      return "the archive cannot be read on "
          + place
          + ", whose end is hidden by encryption or an unknown compression";
    }
    return (bytes.exhausted() && !(e instanceof Members.Damage)) || e instanceof EOFException
        ? "the archive is cut short " + place
        : "the archive is damaged " + place + " (" + e.getMessage() + ")";
  }

  /** An input whose reading fails in this way, so that it gets its row like any other. */
  private static Source refused(String path, InputException problem) {
    return Source.of(path, failing(problem.asIoException()));
  }

  private static InputStream failing(Throwable failure) {
    return new BrokenInputStream(failure);
  }

  @Override
  public void close() {
    done = true;
    IOUtils.closeQuietly(members, owned);
  }
}
