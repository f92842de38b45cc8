package org.fovea.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.fovea.FoveaException;
import org.fovea.models.file.IoErrors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A server's token. It comes in a file, since every user can read a process's arguments. */
final class TokenFlag {
  private static final int MOST_BYTES = 4096;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "The file that holds the server's bearer token.")
  private @Nullable Path file;

  Optional<String> token() {
    return Optional.ofNullable(file).map(TokenFlag::read);
  }

  private static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MOST_BYTES);
      // Windows saves ASCII with a byte-order mark, and often as UTF-16.
      String token =
          new String(bytes, ISO_8859_1)
              .replace("\0", "")
              .replaceFirst("^(\\xEF\\xBB\\xBF|\\xFF\\xFE|\\xFE\\xFF)", "")
              .strip();
      if (bytes.length == MOST_BYTES || !token.matches("[!-~]+")) {
        throw new FoveaException(
            file + ": a token is one word of ASCII, such as \"openssl rand -hex 32\" prints");
      }
      return token;
    } catch (IOException e) {
      throw new FoveaException("cannot read " + file + ": " + IoErrors.cause(e), e);
    }
  }
}
