package org.fovea.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.management.ManagementFactory;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.eclipse.jetty.server.LocalConnector;
import org.fovea.Model;

/**
 * Sends requests through the whole server, over a connector in memory, until the JIT has compiled
 * their path. A cold server is several times slower.
 */
final class WarmUp {
  private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(700);

  /** The JIT is quiet when it has worked for under this share of two rounds in a row. */
  private static final double QUIET = 0.03;

  private WarmUp() {}

  /** A small photograph, as a JPEG. */
  static byte[] picture() {
    return Documents.bytes("2-noisy.jpg");
  }

  static void run(
      LocalConnector connector, List<Model> models, Duration longest, BooleanSupplier wanted)
      throws Exception {
    List<byte[]> requests = new ArrayList<>();
    for (Model model : models) {
      requests.add(request("metric=" + URLEncoder.encode(model.id(), UTF_8)));
    }
    long start = System.nanoTime();
    int quiet = 0;
    while (quiet < 2 && System.nanoTime() - start < longest.toNanos() && wanted.getAsBoolean()) {
      long compiled = compilingMillis();
      long began = System.nanoTime();
      do {
        for (byte[] request : requests) {
          connector.getResponse(ByteBuffer.wrap(request));
        }
      } while (System.nanoTime() - began < ROUND_NANOS);
      boolean busy = (compilingMillis() - compiled) * 1e6 > QUIET * (System.nanoTime() - began);
      quiet = busy ? 0 : quiet + 1;
    }
  }

  private static byte[] request(String query) {
    byte[] picture = picture();
    byte[] head =
        String.join(
                "\r\n",
                "POST " + Route.SCORE.path + "?" + query + " HTTP/1.1",
                "Host: localhost",
                "Connection: close",
                "Content-Length: " + picture.length,
                "",
                "")
            .getBytes(UTF_8);
    return ByteBuffer.allocate(head.length + picture.length).put(head).put(picture).array();
  }

  private static long compilingMillis() {
    return Optional.ofNullable(ManagementFactory.getCompilationMXBean())
        .filter(jit -> jit.isCompilationTimeMonitoringSupported())
        .map(jit -> jit.getTotalCompilationTime())
        .orElse(0L);
  }
}
