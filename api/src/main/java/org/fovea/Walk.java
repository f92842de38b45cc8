package org.fovea;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The inputs that some paths stand for: files as they are, what is under folders in order of name,
 * and the members of shards in the order stored. A shard is a tar, tar.gz or zip file. It is read
 * as a stream, and its members are named like {@code shard.tar!/member.jpg}.
 *
 * <p>A walk is lazy, follows links but not loops, and never throws for a bad file. A shard that is
 * cut short or damaged gives its whole members, and then one input with the shard's own name whose
 * result is {@link Status#UNREADABLE}. Each {@code with} method returns a changed copy.
 */
public final class Walk implements Iterable<Source> {
  /** One pass over a walk. Close it if you stop early, since it may have a shard open. */
  public interface Cursor extends Iterator<Source>, AutoCloseable {
    @Override
    void close();
  }

  /** Why something was passed over. */
  public enum Reason {
    /** It is not of the kind that is walked for. */
    OTHER_KIND,
    /** Its name starts with a dot, or it is in a zip file's {@code __MACOSX} folder. */
    HIDDEN,
    /** It matches one of {@link #withExcludes}. */
    EXCLUDED,
    /** It is a pipe, a socket or a device, or a link inside a shard. */
    SPECIAL
  }

  /**
   * Something that a walk passed over.
   *
   * @param name as a result would have it
   * @param folder whether it is a folder, which was then not looked into
   * @param reason why
   */
  public record Skip(String name, boolean folder, Reason reason) {}

  private static final List<String> SHARDS = List.of(".tar", ".tar.gz", ".tgz", ".zip");

  private final Function<Walk, Cursor> start;
  private final List<String> excludes;
  private final double maxMegapixels;
  private final Consumer<Skip> skips;

  private Walk(
      Function<Walk, Cursor> start,
      List<String> excludes,
      double maxMegapixels,
      Consumer<Skip> skips) {
    this.start = start;
    this.excludes = excludes;
    this.maxMegapixels = maxMegapixels;
    this.skips = skips;
  }

  private Walk(Function<Walk, Cursor> start) {
    this(start, List.of(), Double.POSITIVE_INFINITY, skip -> {});
  }

  /** Walks for images. The next path is asked for only when the one before is done with. */
  public static Walk images(Iterable<Path> paths) {
    return new Walk(walk -> Providers.get().walk(paths.iterator(), MediaKind.IMAGE, walk));
  }

  /**
   * Walks for videos. A shard's member is copied to a temporary file, which goes once it is read.
   */
  public static Walk videos(Iterable<Path> paths) {
    return new Walk(walk -> Providers.get().walk(paths.iterator(), MediaKind.VIDEO, walk));
  }

  /** Walks the images of one shard, from a stream that is read once and left open. */
  public static Walk shard(String name, InputStream stream) {
    return new Walk(walk -> Providers.get().walkShard(name, stream, walk));
  }

  /** Whether a path with this name is taken for a shard. */
  public static boolean isShard(String name) {
    return SHARDS.stream().anyMatch(name.toLowerCase(Locale.ROOT)::endsWith);
  }

  /**
   * Passes over the files, folders and members that match any of these globs, such as {@code
   * *.gif}, {@code thumbs} or {@code 2024/raw/*}. A glob is matched against the last parts of a
   * path.
   *
   * @throws FoveaException if one is no glob, as {@link java.nio.file.FileSystem#getPathMatcher}
   *     has them
   */
  public Walk withExcludes(List<String> globs) {

    Walk narrowed = new Walk(start, List.copyOf(globs), maxMegapixels, skips);
    // A walk of nothing refuses a wrong glob now.
    Providers.get().walk(Collections.emptyIterator(), MediaKind.IMAGE, narrowed).close();
    return narrowed;
  }

  /** Refuses a large member from its header, before the rest of it is inflated. */
  public Walk withMaxMegapixels(double limit) {
    return new Walk(start, excludes, limit, skips);
  }

  /** Tells the listener of all that is passed over, on the thread that walks. */
  public Walk withSkips(Consumer<Skip> listener) {
    return new Walk(start, excludes, maxMegapixels, listener);
  }

  /** See {@link #withExcludes}. */
  public List<String> excludes() {
    return excludes;
  }

  /** See {@link #withMaxMegapixels}. */
  public double maxMegapixels() {
    return maxMegapixels;
  }

  /** See {@link #withSkips}. */
  public Consumer<Skip> skips() {
    return skips;
  }

  @Override
  public Cursor iterator() {
    return start.apply(this);
  }
}
