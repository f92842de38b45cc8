package org.fovea.spark;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.io.input.BrokenInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.fovea.Source;
import org.fovea.text.Row;
import org.jspecify.annotations.Nullable;

/**
 * A function's argument as something that the engine can read.
 *
 * @param name what its row gives as the path
 * @param copy a local copy of a remote file, since decoders seek all over one
 */
record Input(String name, Source source, Optional<Path> copy) implements AutoCloseable {
  static Input of(@Nullable Object argument, Configuration hadoop) {
    List<@Nullable Object> parts = new ArrayList<>();
    if (argument instanceof org.apache.spark.sql.Row struct) {
      IntStream.range(0, struct.length()).forEach(i -> parts.add(struct.get(i)));
    } else {
      parts.add(argument);
    }
    Optional<String> path =
        parts.stream().filter(String.class::isInstance).map(String.class::cast).findFirst();
    Optional<byte[]> content =
        parts.stream().filter(byte[].class::isInstance).map(byte[].class::cast).findFirst();
    if (content.isPresent()) {
      String name = path.orElse("content");
      return new Input(name, Source.of(name, content.get()), Optional.empty());
    }
    return path.map(name -> open(name, hadoop))
        .orElseGet(
            () -> failing("null", new IOException("it is neither a path nor a file's content")));
  }

  private static Input open(String name, Configuration hadoop) {
    try {
      var path = new org.apache.hadoop.fs.Path(name);
      FileSystem files = path.getFileSystem(hadoop);
      if (files instanceof LocalFileSystem local) {
        return new Input(name, Source.of(local.pathToFile(path).toPath()), Optional.empty());
      }
      Path copy = Files.createTempFile("fovea", null);
      Input input = new Input(name, Source.of(copy), Optional.of(copy));
      try (InputStream in = files.open(path);
          OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
        return input;
      } catch (IOException e) {
        input.close();
        throw e;
      }
    } catch (IOException e) {
      return failing(name, e);
    } catch (IllegalArgumentException e) {
      return failing(name, new IOException("it is not a valid path: " + e.getMessage(), e));
    }
  }

  /** The engine turns the cause into a row like any other. */
  private static Input failing(String name, IOException cause) {
    return new Input(name, Source.of(name, new BrokenInputStream(() -> cause)), Optional.empty());
  }

  /** A result's row, speaking of the file as the user named it. */
  Row named(Row row) {
    String error = row.text("error");
    return row.with("path", name)
        .with("error", error.isEmpty() ? null : name + error.substring(source.name().length()));
  }

  @Override
  public void close() {
    copy.map(Path::toFile).ifPresent(File::delete);
  }
}
