package org.fovea;

import java.nio.file.Path;
import java.util.List;
import org.fovea.image.FileWalk;
import org.fovea.image.ImageFormat;

/** An input: a file, the bytes of one, or pixels. Nothing is read until it is measured. */
public sealed interface Source {
  /** What results give as their path. */
  String name();

  /** A file. */
  static Source of(Path file) {
    return new File(file);
  }

  /** The content of a file. */
  static Source of(String name, byte[] content) {
    return new Bytes(name, content);
  }

  /** Decoded pixels. */
  static Source of(String name, Picture picture) {
    return new Pixels(name, picture);
  }

  /**
   * The given files, and the images under the given folders in order of name. The walk is lazy,
   * follows links but not loops, and passes over hidden files and those that are not images.
   */
  static Iterable<Source> images(List<Path> paths) {
    return () -> new FileWalk(paths.iterator(), ImageFormat::looksLikeImage);
  }

  /**
   * A file.
   *
   * @param path where it is
   */
  record File(Path path) implements Source {
    @Override
    public String name() {
      return path.toString();
    }
  }

  /**
   * The content of a file.
   *
   * @param name what results call it
   * @param content not copied
   */
  record Bytes(String name, byte[] content) implements Source {}

  /**
   * Decoded pixels.
   *
   * @param name what results call them
   * @param picture the pixels
   */
  record Pixels(String name, Picture picture) implements Source {}
}
