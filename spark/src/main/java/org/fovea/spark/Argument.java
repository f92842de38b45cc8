package org.fovea.spark;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a function was given: a path, a file's content, both or neither.
 *
 * @param content wraps the whole of an array, so that equal bytes make equal arguments
 */
record Argument(Optional<String> path, Optional<ByteBuffer> content) {
  /** From a value, or the fields of a struct. */
  static Argument of(List<? extends @Nullable Object> parts) {
    return new Argument(
        first(parts, String.class), first(parts, byte[].class).map(ByteBuffer::wrap));
  }

  private static <T> Optional<T> first(List<? extends @Nullable Object> parts, Class<T> type) {
    return parts.stream().filter(type::isInstance).map(type::cast).findFirst();
  }

  /** What to tell one who gives a function more or fewer. */
  static String rule(String function) {
    return function + " takes one argument: a path, a file's content, or struct(path, content)";
  }

  /** What its row gives as the path. */
  String name() {
    return path.orElse(content.isPresent() ? "content" : "null");
  }
}
