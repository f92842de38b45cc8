package org.fovea.server;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.Fields;
import org.fovea.FoveaException;
import org.fovea.MapKind;
import org.fovea.Names;
import org.fovea.ScoreOptions;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.View;

/** A request's parameters. Whatever is wrong with them throws {@link FoveaException}. */
final class Query {
  private final Fields fields;
  private final Limits limits;

  /** A parameter that the route does not know is refused, since a misspelt one would mislead. */
  Query(Route route, Request request, Limits limits) {
    this.limits = limits;
    try {
      fields = Request.extractQueryParameters(request);
    } catch (RuntimeException e) {
      if (e instanceof HttpException || e instanceof IllegalArgumentException) {
        throw new FoveaException("the query is not percent-encoded UTF-8", e);
      }
      throw e;
    }
    for (String name : fields.getNames()) {
      if (!route.parameters.contains(name)) {
        throw new FoveaException(
            "there is no parameter \""
                + name
                + "\"; "
                + route.path
                + " takes a file as its body, and "
                + String.join(", ", route.parameters));
      }
    }
  }

  /** What the row calls a file that is the whole body. */
  String name() {
    return single("name").orElse("upload");
  }

  List<String> metrics() {
    return list("metric");
  }

  ScoreOptions scoring() {
    ScoreOptions options = ScoreOptions.defaults().withExplain(flag("explain"));
    return view().map(options::withView).orElse(options);
  }

  ScreenOptions screening() {
    ScreenOptions options =
        ScreenOptions.defaults()
            .withEvery(number("every", Integer::valueOf).orElse(1))
            .withFps(number("fps", Double::valueOf).orElse(Double.POSITIVE_INFINITY))
            .withSpan(
                number("start", Double::valueOf).orElse(0.0),
                number("end", Double::valueOf).orElse(Double.POSITIVE_INFINITY));
    for (String pair : list("threshold")) {
      String[] sides = pair.split("=", 2);
      if (sides.length != 2) {
        throw new FoveaException("threshold: \"" + pair + "\" is not a pair such as noisy=4");
      }
      options =
          options.withThreshold(
              Names.parse(Threshold.class, sides[0]),
              parse("threshold", sides[1], Double::valueOf));
    }
    return view().map(options::withView).orElse(options);
  }

  private Optional<View> view() {
    Optional<View> view = single("view").map(View::parse);
    if (view.isPresent() && view.get().width() / 1e6 * view.get().height() > limits.megapixels()) {
      throw new FoveaException("the view " + view.get() + " is over the server's --max-megapixels");
    }
    return view;
  }

  MapKind mapKind() {
    return single("kind").map(kind -> Names.parse(MapKind.class, kind)).orElse(MapKind.SHARPNESS);
  }

  /** The values of a parameter that may be repeated, or hold several between commas. */
  private List<String> list(String name) {
    return fields.getValuesOrEmpty(name).stream()
        .flatMap(value -> Arrays.stream(value.split(",", -1)))
        .distinct()
        .toList();
  }

  private Optional<String> single(String name) {
    List<String> values = fields.getValuesOrEmpty(name);
    if (values.size() > 1) {
      throw new FoveaException(name + " is given more than once");
    }
    return values.stream().findFirst();
  }

  private boolean flag(String name) {
    String value = single(name).orElse("false");
    return switch (value.toLowerCase(Locale.ROOT)) {
      case "", "true", "1", "yes" -> true;
      case "false", "0", "no" -> false;
      default -> throw new FoveaException(name + ": \"" + value + "\" is not true or false");
    };
  }

  private <T> Optional<T> number(String name, Function<String, T> parser) {
    return single(name).map(value -> parse(name, value, parser));
  }

  private static <T> T parse(String name, String value, Function<String, T> parser) {
    try {
      return parser.apply(value);
    } catch (NumberFormatException e) {
      throw new FoveaException(name + ": \"" + value + "\" is not a number that it takes", e);
    }
  }
}
