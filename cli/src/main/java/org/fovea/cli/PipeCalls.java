package org.fovea.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Model;
import org.fovea.OutputRow;
import org.fovea.Rows;
import org.fovea.Source;
import org.fovea.options.OptionTable;
import org.fovea.options.Options;
import org.fovea.rows.Column;
import org.fovea.rows.ImageColumns;
import org.fovea.rows.VideoColumns;

/** What the Python package can ask of an engine. The engine lasts as long as the process. */
final class PipeCalls {
  private static final String MODEL = "model";

  private final Map<String, Model> models = new ConcurrentHashMap<>();
  private final EngineOptions options;
  private final Model usual;
  private final Engine engine;

  PipeCalls(JsonNode opening) {
    options = read(Options.ENGINE, opening);
    usual = ModelFlags.find(opening.path("options").path(MODEL).asText());
    engine = Engine.open(options);
  }

  private static <O> O read(OptionTable<O> table, JsonNode request) {
    JsonNode given = request.path("options");
    given
        .fieldNames()
        .forEachRemaining(
            name -> {
              if (!name.equals(MODEL) && !table.names().contains(name)) {
                throw new FoveaException(
                    ("there is no option "
                            + name
                            + " here; there are model, "
                            + String.join(", ", table.names()))
                        .replace('-', '_'));
              }
            });
    return table.read(
        option -> Optional.ofNullable(given.get(option.name())).map(JsonNode::asText),
        name -> name.replace('-', '_'));
  }

  /** A file is read again once it has changed. */
  private Model model(JsonNode request) {
    String name = request.path("options").path(MODEL).asText();
    return name.isEmpty()
        ? usual
        : models.computeIfAbsent(
            name + " " + new File(name).lastModified(), any -> ModelFlags.find(name));
  }

  /** A worker sleeps while it waits for a GPU, so there are four times as many then. */
  int threads() {
    return options.threads() * (engine.backend().equals("cuda") ? 4 : 1);
  }

  OutputRow score(Source picture, JsonNode request) {
    return Rows.score(engine.score(picture, model(request), read(Options.SCORING, request)));
  }

  OutputRow screen(Source video, JsonNode request) {
    return Column.row(
        VideoColumns.VIDEO,
        engine.screen(video, model(request), read(Options.SCREENING, request), frame -> {}));
  }

  /** The fields of a picture's row. */
  OutputRow columns(JsonNode request) {
    return new OutputRow()
        .with("columns", described(ImageColumns.under(read(Options.SCORING, request))));
  }

  private static List<OutputRow> described(List<? extends Column<?>> columns) {
    return columns.stream()
        .map(
            own ->
                new OutputRow()
                    .with("name", own.name())
                    .with("type", own.type())
                    .with("members", described(own.members())))
        .toList();
  }
}
