package org.fovea.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes the archive's completion script for bash and zsh. The build runs it. */
public final class Completion {
  private Completion() {}

  public static void main(String[] arguments) throws IOException {
    Terminal silent =
        new Terminal(
            InputStream.nullInputStream(),
            OutputStream.nullOutputStream(),
            OutputStream.nullOutputStream(),
            false);
    Files.writeString(
        Path.of(arguments[0]), picocli.AutoComplete.bash("fovea", Main.commands(silent, "")));
  }
}
