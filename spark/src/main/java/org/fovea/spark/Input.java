package org.fovea.spark;

import java.io.Closeable;
import org.apache.commons.io.IOUtils;
import org.fovea.OutputRow;
import org.fovea.Source;

/**
 * A function's argument as something that the engine can read.
 *
 * @param name what its row gives as the path
 * @param held the stream or temporary file behind it
 */
record Input(String name, Source source, Closeable held) implements AutoCloseable {
  Input(String name, Source source) {
    this(name, source, () -> {});
  }

  /** An error of the engine's, without the name that it begins with. */
  String cause(String error) {
    return error.substring((source.name() + ": ").length());
  }

  /** A result's row, speaking of the file as the user named it. */
  OutputRow named(OutputRow row) {
    String error = row.text("error");
    return row.with("path", name)
        .with("error", error.isEmpty() ? null : name + ": " + cause(error));
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(held);
  }
}
