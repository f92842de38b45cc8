package org.fovea.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.fovea.OutputRow;

/** A whole response. */
record Reply(int status, String type, byte[] body, List<HttpField> headers) {
  static final String JSON = "application/json";
  static final String JSON_LINES = "application/x-ndjson";

  private static final int LONGEST_NAME_IN_A_HEADER = 200;

  static Reply ok(String type, byte[] body) {
    return new Reply(HttpStatus.OK_200, type, body, List.of());
  }

  /** A line of JSON for each row, with the headers that the status calls for. */
  static Reply rows(int status, String type, List<OutputRow> rows) {
    String text = rows.stream().map(row -> row.toJson() + "\n").collect(Collectors.joining());
    Reply reply = new Reply(status, type, text.getBytes(UTF_8), List.of());
    return switch (status) {
      case HttpStatus.SERVICE_UNAVAILABLE_503 -> reply.with("Retry-After", "1");
      case HttpStatus.UNAUTHORIZED_401 ->
          reply
              .with("WWW-Authenticate", "Bearer realm=\"Fovea\"")
              .with("WWW-Authenticate", "Basic realm=\"Fovea\"");
      default -> reply;
    };
  }

  static Reply error(int status, String message) {
    return rows(status, JSON, List.of(new OutputRow().with("error", message)));
  }

  Reply with(String header, String value) {
    return new Reply(
        status,
        type,
        body,
        Stream.concat(headers.stream(), Stream.of(new HttpField(header, value))).toList());
  }

  /** Offers a name to save the body under. As RFC 8187 encodes it, it can end no header. */
  Reply named(String name) {
    String base = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
    String end = base.substring(Math.max(0, base.length() - LONGEST_NAME_IN_A_HEADER));
    return with(
        "Content-Disposition",
        "inline; filename*=UTF-8''"
            + URLEncoder.encode(end, UTF_8).replace("+", "%20").replace("*", "%2A"));
  }

  void writeTo(Response response, Callback written) {
    response.setStatus(status);
    HttpFields.Mutable fields = response.getHeaders();
    fields.put(HttpHeader.CONTENT_TYPE, type);
    fields.put(HttpHeader.CONTENT_LENGTH, body.length);
    fields.put(HttpHeader.CACHE_CONTROL, "no-store");
    fields.put("X-Content-Type-Options", "nosniff");
    headers.forEach(fields::add);
    response.write(true, ByteBuffer.wrap(body), written);
  }

  /** The reply as it goes over the wire, for a connection on which Jetty has seen no request. */
  String asLastOnConnection() {
    return String.join(
        "\r\n",
        "HTTP/1.1 " + status + " " + HttpStatus.getMessage(status),
        "Content-Type: " + type,
        "Content-Length: " + body.length,
        "Connection: close",
        "",
        new String(body, UTF_8));
  }
}
