package org.fovea.server;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.fovea.Stage;
import org.jspecify.annotations.Nullable;

/** Where one request's time went: to receiving it, to the queue, and to the engine's stages. */
final class Timing {
  static final String RECEIVE = "receive";
  static final String QUEUE = "queue";

  /** The engine reports a picture's stages on the thread that measured it. */
  private static final ThreadLocal<@Nullable Timing> CURRENT = new ThreadLocal<>();

  private final Map<String, Long> nanos = new LinkedHashMap<>();
  private long queued;

  /** Adds to the request that this thread is working for, if any. */
  static void report(Map<Stage, Duration> times) {
    Timing timing = CURRENT.get();
    if (timing != null) {
      times.forEach((stage, time) -> timing.add(stage.toString(), time.toNanos()));
    }
  }

  synchronized void received(long elapsed) {
    add(RECEIVE, elapsed);
    queued = System.nanoTime();
  }

  /** Does some of the request's work. The first of it ends the wait in the queue. */
  <T> T during(Callable<T> work) throws Exception {
    synchronized (this) {
      nanos.putIfAbsent(QUEUE, System.nanoTime() - queued);
    }
    CURRENT.set(this);
    try {
      return work.call();
    } finally {
      CURRENT.remove();
    }
  }

  private synchronized void add(String part, long elapsed) {
    nanos.merge(part, elapsed, Long::sum);
  }

  synchronized long nanos(String part) {
    return nanos.getOrDefault(part, 0L);
  }

  /** The value of a Server-Timing header, which is in milliseconds. */
  synchronized String header() {
    return nanos.entrySet().stream()
        .map(part -> part.getKey() + ";dur=" + Math.round(part.getValue() / 1e3) / 1e3)
        .collect(Collectors.joining(", "));
  }
}
