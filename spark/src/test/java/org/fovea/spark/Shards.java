package org.fovea.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.fovea.testkit.TestData;

/** Writes a tar file of two of the samples. */
final class Shards {
  private Shards() {}

  static Path write(Path file) throws IOException {
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(Files.newOutputStream(file))) {
      for (String name : List.of("3-blocky.jpg", "4-blurred.jpg")) {
        Path member = TestData.project("samples").resolve(name);
        tar.putArchiveEntry(new TarArchiveEntry(member, "in/" + name));
        Files.copy(member, tar);
        tar.closeArchiveEntry();
      }
    }
    return file;
  }
}
