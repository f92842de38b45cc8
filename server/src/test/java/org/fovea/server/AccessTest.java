package org.fovea.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fovea.server.Served.picture;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class AccessTest {
  @TempDir private Path temporary;

  private static String basic(String pair) {
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  private static HttpResponse<byte[]> call(Served served, Route route, String... headers) {
    return route.takesUploads()
        ? served.post(route.path, picture(), headers)
        : served.get(route.path, headers);
  }

  @Test
  void aMissingOrWrongTokenIsRefusedOnEveryRouteButHealth() {
    List<String> wrong =
        List.of(
            "Bearer",
            "Bearer secre",
            "Bearer secrets",
            "Bearer SECRET",
            "secret",
            "Digest secret",
            "Basic secret!",
            basic("secret:"));
    try (Served served = new Served(temporary, Access.token("secret"), Served.ROOMY).ready()) {
      for (Route route : Route.values()) {
        int refused = route == Route.HEALTH ? 200 : 401;
        assertThat(call(served, route).statusCode()).as(route.path).isEqualTo(refused);
        for (String credentials : wrong) {
          assertThat(call(served, route, "Authorization", credentials).statusCode())
              .as(route.path + " with " + credentials)
              .isEqualTo(refused);
        }
        for (String credentials : List.of("bearer secret", basic("anyone:secret"))) {
          assertThat(call(served, route, "Authorization", credentials).statusCode())
              .as(route.path + " with " + credentials)
              .isIn(200, 422);
        }
      }
      for (String target : List.of("/nowhere", "/health/../metrics", "/metrics?token=secret")) {
        assertThat(served.get(target).statusCode()).as(target).isEqualTo(401);
      }
      assertThat(served.get("/").headers().allValues("WWW-Authenticate").get(0))
          .startsWith("Bearer");
    }
  }

  @Test
  void anAddressOtherThanLoopbackNeedsATokenOrTheWaiver() throws IOException {
    InetAddress every = InetAddress.getByAddress(new byte[4]);
    assertThatThrownBy(() -> Access.local().requireSafeOn(every))
        .hasMessageContainingAll("--token-file", "--no-token");
    assertThatCode(
            () -> {
              Access.local().requireSafeOn(InetAddress.getLoopbackAddress());
              Access.token("secret").requireSafeOn(every);
              Access.anyone().requireSafeOn(every);
            })
        .doesNotThrowAnyException();
    assertThatThrownBy(() -> Access.token("")).hasMessageContaining("one word");
  }

  @Test
  void anotherSiteCannotUseALocalServerThroughABrowser() throws IOException {
    try (Served served = new Served(temporary, Access.local(), Served.ROOMY).ready()) {
      assertThat(call(served, Route.SCORE, "Origin", "http://site.invalid").statusCode())
          .isEqualTo(403);
      assertThat(call(served, Route.SCORE, "Sec-Fetch-Site", "cross-site").statusCode())
          .isEqualTo(403);
      assertThat(call(served, Route.SCORE, "Origin", served.server.uri().toString()).statusCode())
          .isEqualTo(200);
      try (Socket socket =
          served.connect("GET / HTTP/1.1\r\nHost: site.invalid\r\nConnection: close\r\n\r\n")) {
        assertThat(Served.untilClosed(socket)).startsWith("HTTP/1.1 403");
      }
    }
  }
}
