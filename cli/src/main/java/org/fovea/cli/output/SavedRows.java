package org.fovea.cli.output;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fovea.Cause;
import org.fovea.Content;
import org.fovea.Explanation;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.OutputRow;
import org.fovea.Result;
import org.fovea.Status;
import org.fovea.View;
import org.fovea.files.IoErrors;
import org.fovea.files.Text;
import org.fovea.text.Names;

/** Reads a file of rows back, as CSV or JSON lines, whichever it holds. Every cell is text. */
public final class SavedRows {
  private static final Map<Cause, String> STRENGTHS =
      Stream.of(Cause.values())
          .collect(
              Collectors.toMap(
                  cause -> cause, cause -> "strength_" + cause.toString().replace('-', '_')));

  private SavedRows() {}

  /** Throws {@link FoveaException} if a row lacks one of these fields. */
  public static List<OutputRow> all(Path file, String... fields) {
    List<OutputRow> rows = new ArrayList<>();
    each(file, rows::add, fields);
    return rows;
  }

  /** Gives the result in each row that {@code score} wrote. */
  public static void scores(Path file, Consumer<Result<Double>> consumer) {
    each(
        file,
        row -> consumer.accept(result(row, Optional::of)),
        "path",
        "metric",
        "score",
        "status",
        "width",
        "height",
        "model");
  }

  /** The result in an image's row, with the value that {@code restore} makes of its score. */
  static <T> Result<T> result(OutputRow row, Function<Double, Optional<T>> restore)
      throws IOException {
    Function<String, Optional<String>> field =
        name -> row.cells().containsKey(name) ? Optional.of(row.text(name)) : Optional.empty();
    Function<String, Optional<String>> cell =
        field.andThen(text -> text.filter(own -> !own.isEmpty()));
    try {
      Status status = Names.parse(Status.class, row.text("status"));
      if (field.apply("score").filter(own -> own.isEmpty() == (status == Status.OK)).isPresent()) {
        throw new IOException(
            "its score \"" + row.text("score") + "\" does not go with its status");
      }
      return Result.builder(
              row.text("path"), Names.parse(Metric.class, row.text("metric")), row.text("model"))
          .status(status, row.text("error"))
          .size(
              cell.apply("width").map(SavedRows::side).orElse(0),
              cell.apply("height").map(SavedRows::side).orElse(0))
          .backend(row.text("backend"))
          .view(cell.apply("view").map(View::parse))
          .explanation(
              field
                  .apply("causes")
                  .map(
                      causes ->
                          new Explanation(
                              causes(causes),
                              strengths(row),
                              cell.apply("content").map(kind -> Names.parse(Content.class, kind)))))
          .hash(field.apply("hash"))
          .build(cell.apply("score").map(SavedRows::number).flatMap(restore));
    } catch (IllegalArgumentException e) {
      throw new IOException("it is not as Fovea wrote it: " + e.getMessage(), e);
    }
  }

  /** No score or strength reaches a thousand, so a comma is a decimal one. */
  private static double number(String text) {
    double number = Double.parseDouble(text.replace(',', '.'));
    if (!Double.isFinite(number)) {
      throw new IllegalArgumentException("\"" + text + "\" is no number");
    }
    return number;
  }

  /** Where a column has gaps, pandas saves 640 as 640.0. */
  private static int side(String number) {
    return (int) Double.parseDouble(number);
  }

  private static Set<Cause> causes(String words) {
    Set<Cause> causes = EnumSet.noneOf(Cause.class);
    for (String word : words.split(" ", -1)) {
      if (!word.isEmpty()) {
        causes.add(Names.parse(Cause.class, word));
      }
    }
    return causes;
  }

  private static Map<Cause, Double> strengths(OutputRow row) {
    Map<Cause, Double> strengths = new EnumMap<>(Cause.class);
    STRENGTHS.forEach(
        (cause, column) -> {
          String text =
              row.cells().get("strengths") instanceof OutputRow own
                  ? own.text(cause.toString())
                  : row.text(column);
          if (!text.isEmpty()) {
            strengths.put(cause, number(text));
          }
        });
    return strengths;
  }

  private static void each(Path file, Sink consumer, String... fields) {
    long[] number = {0};
    try (BufferedReader in = Text.open(file)) {
      Sink sink =
          row -> {
            number[0]++;
            for (String field : fields) {
              if (!row.cells().containsKey(field)) {
                throw new IOException(
                    "it has no field \"" + field + "\"; it must be as Fovea wrote it");
              }
            }
            consumer.add(row);
          };
      in.mark(1);
      boolean json = in.read() == '{';
      in.reset();
      if (json) {
        for (String line = in.readLine(); line != null; line = in.readLine()) {
          if (!line.isBlank()) {
            sink.add(Json.parse(line));
          }
        }
      } else {
        Csv.read(in, sink);
      }
    } catch (IOException | IllegalArgumentException e) {
      String cause =
          e instanceof IOException io ? IoErrors.cause(io) : String.valueOf(e.getMessage());
      throw new FoveaException(
          "cannot read "
              + file
              + (number[0] == 0 ? "" : ", near row " + number[0])
              + ": "
              + cause.lines().findFirst().orElse(""),
          e);
    }
  }

  interface Sink {
    void add(OutputRow row) throws IOException;
  }
}
