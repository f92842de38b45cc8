package org.fovea.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** What a finished program printed and returned. */
public record Run(int exitCode, String out, String err) {
  private static final long TIMEOUT_MINUTES = 8;

  /** Runs a program that must succeed, and returns its standard output. */
  public static String checked(Object... command) throws IOException {
    Run run = of(Map.of(), command);
    if (run.exitCode != 0) {
      throw new IOException(
          Arrays.toString(command) + " returned " + run.exitCode + ":\n" + run.out + run.err);
    }
    return run.out;
  }

  /** Runs a program with further environment variables. Lists among the words are spread out. */
  public static Run of(Map<String, String> environment, Object... command) throws IOException {
    Path out = Files.createTempFile("fovea", ".out");
    Path err = Files.createTempFile("fovea", ".err");
    try {
      ProcessBuilder builder =
          new ProcessBuilder(words(command))
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      builder.environment().putAll(environment);
      Process process = builder.start();
      process.getOutputStream().close();
      try {
        if (!process.waitFor(TIMEOUT_MINUTES, TimeUnit.MINUTES)) {
          throw new IOException("this did not end: " + builder.command());
        }
        return new Run(
            process.exitValue(),
            new String(Files.readAllBytes(out), UTF_8),
            new String(Files.readAllBytes(err), UTF_8));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IOException("this was still running: " + builder.command(), e);
      } finally {
        process.destroyForcibly();
      }
    } finally {
      Files.delete(out);
      Files.delete(err);
    }
  }

  public static List<String> words(Object... command) {
    return Arrays.stream(command)
        .flatMap(word -> word instanceof List<?> list ? list.stream() : Stream.of(word))
        .map(String::valueOf)
        .toList();
  }

  /** The start of a command that runs a class of the tests' class path in a new JVM. */
  public static List<String> java(String... flags) {
    return words(
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "--enable-native-access=ALL-UNNAMED",
        List.of(flags),
        "-cp",
        System.getProperty("java.class.path"));
  }
}
