package org.fovea.server;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fovea.testkit.Chromium;
import org.fovea.testkit.TestData;

/** Headless Chromium, driven through the few WebDriver calls that the page's test needs. */
final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern STARTED = Pattern.compile("started successfully on port (\\d+)");

  private final Process driver;
  private String base = "";

  Browser(Path folder) throws Exception {
    List<String> flags = Chromium.flags(folder.resolve("profile"), "--window-size=1200,900");
    Map<String, Object> chromium = Map.of("binary", TestData.program("chromium"), "args", flags);
    Path log = folder.resolve("driver.log");
    driver =
        new ProcessBuilder(TestData.program("chromedriver"), "--port=0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      Served.await(() -> STARTED.matcher(Files.readString(log)).find() || !driver.isAlive());
      Matcher started = STARTED.matcher(Files.readString(log));
      if (!started.find()) {
        throw new IOException(Files.readString(log));
      }
      base = "http://127.0.0.1:" + started.group(1) + "/session";
      var wanted = Map.of("alwaysMatch", Map.of("goog:chromeOptions", chromium));
      base += "/" + post("", Map.of("capabilities", wanted)).get("sessionId").asText();
    } catch (Exception e) {
      end();
      throw e;
    }
  }

  void open(String url) throws IOException {
    post("/url", Map.of("url", url));
  }

  /** Picks a file in a file input. */
  void choose(String selector, Path file) throws IOException {
    JsonNode input = post("/element", Map.of("using", "css selector", "value", selector));
    post(
        "/element/" + input.elements().next().asText() + "/value", Map.of("text", file.toString()));
  }

  /** Runs the body of a function, in which {@code $} queries the page. */
  JsonNode run(String script, Object... arguments) throws IOException {
    String query = "const $ = query => [...document.querySelectorAll(query)];";
    return post("/execute/sync", Map.of("script", query + script, "args", arguments));
  }

  byte[] screenshot() throws IOException {
    return call(request("/screenshot")).binaryValue();
  }

  private JsonNode post(String command, Object body) throws IOException {
    return call(request(command).POST(BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body))));
  }

  private HttpRequest.Builder request(String command) {
    return HttpRequest.newBuilder(URI.create(base + command));
  }

  private static JsonNode call(HttpRequest.Builder request) throws IOException {
    HttpResponse<byte[]> response = Served.send(request).join();
    return Served.rows(response, 200).get(0).get("value");
  }

  private void end() {
    driver.descendants().forEach(ProcessHandle::destroyForcibly);
    driver.destroyForcibly().onExit().join();
  }

  @Override
  public void close() throws IOException {
    try {
      call(request("").DELETE());
    } finally {
      end();
    }
  }
}
