package org.fovea.server;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;

/** Reads a body as it arrives. No thread waits for it, so a slow client holds up nobody else. */
final class Upload {
  /** Takes the pieces of a body in order. */
  interface Sink {
    void add(Content.Chunk chunk) throws Refusal;
  }

  private final Request request;
  private final Limits limits;
  private final Sink sink;
  private final long start = System.nanoTime();
  private final CompletableFuture<Long> done = new CompletableFuture<>();
  private long received;

  private Upload(Request request, Limits limits, Sink sink) {
    this.request = request;
    this.limits = limits;
    this.sink = sink;
  }

  /** Completes with the nanoseconds that it took, or fails, as a rule with a {@link Refusal}. */
  static CompletableFuture<Long> receive(Request request, Limits limits, Body body) {
    return new Upload(
            request,
            limits,
            chunk -> {
              requireWithin(limits, Request.getContentBytesRead(request));
              body.add(chunk);
            })
        .begin();
  }

  /**
   * Reads and drops the rest of a refused body, for as long as the server's patience lasts. Closing
   * on unread bytes resets the connection, and the client would lose the reply that says why.
   */
  static CompletableFuture<Long> discard(Request request, Limits limits) {
    long deadline = System.nanoTime() + limits.patience().toNanos();
    return new Upload(
            request,
            limits,
            chunk -> {
              if (System.nanoTime() - deadline > 0) {
                throw tooSlow();
              }
            })
        .begin();
  }

  static void requireWithin(Limits limits, long bytes) throws Refusal {
    if (bytes > limits.bodyBytes()) {
      throw new Refusal(
          HttpStatus.PAYLOAD_TOO_LARGE_413,
          "the body is over the limit of " + limits.bodyBytes() + " bytes, which --max-body sets");
    }
  }

  private CompletableFuture<Long> begin() {
    read();
    return done;
  }

  private void read() {
    try {
      for (Content.Chunk chunk = request.read(); chunk != null; chunk = request.read()) {
        try {
          take(chunk);
        } finally {
          chunk.release();
        }
        if (chunk.isLast()) {
          done.complete(System.nanoTime() - start);
          return;
        }
      }
      request.demand(this::read);
    } catch (Refusal | RuntimeException | Error e) {
      done.completeExceptionally(e);
    }
  }

  private void take(Content.Chunk chunk) throws Refusal {
    if (Content.Chunk.isFailure(chunk)) {
      throw chunk.getFailure() instanceof TimeoutException
          ? tooSlow()
          : Refusal.badRequest("the body is cut short or malformed");
    }
    received += chunk.remaining();
    if (!chunk.isLast() && System.nanoTime() - start > limits.nanosFor(received)) {
      throw tooSlow();
    }
    sink.add(chunk);
  }

  private static Refusal tooSlow() {
    return new Refusal(HttpStatus.REQUEST_TIMEOUT_408, "the body stalled, or came too slowly");
  }
}
