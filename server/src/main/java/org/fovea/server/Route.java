package org.fovea.server;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the server answers. openapi.json describes each, and a test holds the two together. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are immutable, but do not say so.
enum Route {
  SCORE("/v1/score", "metric", "view", "explain", "name"),
  SCREEN("/v1/screen", "metric", "view", "every", "fps", "start", "end", "threshold", "name"),
  MAP("/v1/map", "kind", "name"),
  MODELS("/v1/models"),
  HEALTH("/health"),
  METRICS("/metrics"),
  OPENAPI("/openapi.json"),
  PAGE("/");

  final String path;
  final List<String> parameters;

  Route(String path, String... parameters) {
    this.path = path;
    this.parameters = List.of(parameters);
  }

  static Optional<Route> at(@Nullable String path) {
    return Arrays.stream(values()).filter(route -> route.path.equals(path)).findFirst();
  }

  boolean takesUploads() {
    return !parameters.isEmpty();
  }

  List<String> methods() {
    return takesUploads() ? List.of("POST") : List.of("GET", "HEAD");
  }
}
