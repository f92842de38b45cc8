package org.fovea.server;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.thread.Scheduler;

/**
 * Ends connections that take too long over a request's headers. Jetty's own timeout begins anew
 * with every byte, so a client that drips them could stay for hours.
 */
final class SlowHeaders implements Connection.Listener {
  private static final int LOOKS_IN_A_WAIT = 10;
  private static final byte[] REPLY =
      Reply.error(HttpStatus.REQUEST_TIMEOUT_408, "the headers came too slowly")
          .asLastOnConnection()
          .getBytes(US_ASCII);

  /**
   * A connection that is between requests.
   *
   * @param bytes what it had received when the last one ended
   * @param looks how often it has since been found with more
   */
  private record Wait(long bytes, int looks) {}

  private final Map<Connection, Wait> waiting = new ConcurrentHashMap<>();
  private final Duration interval;
  private final Runnable counter;

  /**
   * @param counter is told of each connection that is ended
   */
  SlowHeaders(Duration patience, Runnable counter) {
    this.interval = patience.dividedBy(LOOKS_IN_A_WAIT);
    this.counter = counter;
  }

  @Override
  public void onOpened(Connection connection) {
    waiting.put(connection, new Wait(0, 0));
  }

  @Override
  public void onClosed(Connection connection) {
    waiting.remove(connection);
  }

  void requestBegan(Connection connection) {
    waiting.remove(connection);
  }

  void requestEnded(Connection connection) {
    waiting.put(connection, new Wait(connection.getBytesIn(), 0));
  }

  /** Looks at the connections now, and again and again until the scheduler stops. */
  void watch(Scheduler scheduler) {
    waiting.forEach(this::look);
    scheduler.schedule(() -> watch(scheduler), interval);
  }

  private void look(Connection connection, Wait wait) {
    if (!connection.getEndPoint().isOpen()) {
      waiting.remove(connection);
    } else if (wait.looks < LOOKS_IN_A_WAIT) {
      if (connection.getBytesIn() > wait.bytes) {
        waiting.replace(connection, wait, new Wait(wait.bytes, wait.looks + 1));
      }
    } else if (waiting.remove(connection, wait)) {
      end(connection.getEndPoint());
    }
  }

  private void end(EndPoint endPoint) {
    try (endPoint) {
      // With its output shut, it was answered already, and only refuses to leave.
      if (!endPoint.isOutputShutdown()) {
        counter.run();
        endPoint.flush(ByteBuffer.wrap(REPLY));
      }
    } catch (IOException e) {
      Log.LOGGER.log(Level.DEBUG, "a slow client left before its reply", e);
    }
  }
}
