package org.fovea.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.fovea.FoveaException;
import org.fovea.Source;
import org.fovea.image.FileWalk;
import org.fovea.models.file.IoErrors;
import org.jspecify.annotations.Nullable;

/** The paths on a command line, with "-" standing for those on standard input. */
record Inputs(List<String> arguments, InputStream in, Predicate<Path> wanted)
    implements Iterable<Source> {
  static final String STANDARD_INPUT = "-";

  boolean readsStandardInput() {
    return arguments.contains(STANDARD_INPUT);
  }

  @Override
  public Iterator<Source> iterator() {
    return new FileWalk(new Roots(), wanted);
  }

  /** Reads no line before it is asked for one, so that each path is answered as it comes. */
  private final class Roots implements Iterator<Path> {
    private final Deque<String> left = new ArrayDeque<>(arguments);
    private @Nullable BufferedReader lines;

    @Override
    public boolean hasNext() {
      while (STANDARD_INPUT.equals(left.peek())) {
        String line = readLine();
        if (line == null) {
          left.pop();
        } else if (!line.isBlank()) {
          left.push(asTyped(line));
        }
      }
      return !left.isEmpty();
    }

    @Override
    public Path next() {
      return toPath(left.pop());
    }

    private @Nullable String readLine() {
      try {
        if (lines == null) {
          BufferedInputStream bytes = new BufferedInputStream(in);
          bytes.mark(1);
          // Windows PowerShell writes UTF-16, whose mark starts with bytes that UTF-8 never has.
          Charset charset = bytes.read() >= 0xFE ? StandardCharsets.UTF_16 : UTF_8;
          bytes.reset();
          lines = new BufferedReader(new InputStreamReader(bytes, charset));
        }
        return lines.readLine();
      } catch (IOException e) {
        throw cannotRead(e);
      }
    }
  }

  /** The line itself if that file exists, or else without stray spaces, quotes and marks. */
  private static String asTyped(String line) {
    String tidy = line.replace("\uFEFF", "").strip().replaceAll("^\"(.*)\"$", "$1");
    String chosen = tidy.equals(line) || Files.exists(toPath(line)) ? line : tidy;
    return chosen.equals(STANDARD_INPUT) ? "./-" : chosen;
  }

  /** A name that this system cannot spell becomes one that it can, and is reported as missing. */
  static Path toPath(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      return Path.of(name.replaceAll("[^\\w./ -]", "_"));
    }
  }

  static FoveaException cannotRead(IOException e) {
    return new FoveaException("cannot read standard input: " + IoErrors.cause(e), e);
  }
}
