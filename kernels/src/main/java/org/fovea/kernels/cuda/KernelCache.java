package org.fovea.kernels.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** Compiled kernels on disk, by source, compiler and architecture. Safe to share or delete. */
record KernelCache(Path folder) {
  byte[] image(String file, int architecture) {
    UUID key = UUID.nameUUIDFromBytes((Nvrtc.version() + Nvrtc.source(file)).getBytes(UTF_8));
    Path entry = folder.resolve(file + "-sm_" + architecture + "-" + key + ".gz");
    // Gzip's checksum keeps a torn or damaged entry from ever reaching the driver.
    try (InputStream in = Files.newInputStream(entry);
        InputStream checked = new GZIPInputStream(in)) {
      return checked.readAllBytes();
    } catch (IOException absent) {
      byte[] image = Nvrtc.compile(file, architecture);
      store(entry, image);
      return image;
    }
  }

  private void store(Path entry, byte[] image) {
    try {
      Files.createDirectories(folder);
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(entry))) {
        out.write(image);
      }
    } catch (IOException e) {
      System.getLogger("org.fovea").log(Level.DEBUG, "compiled kernels are not being cached", e);
    }
  }
}
