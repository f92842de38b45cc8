package org.fovea.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fovea.FoveaException;
import org.fovea.OutputRow;
import org.fovea.Result;
import org.fovea.ScoreOptions;
import org.fovea.View;
import org.fovea.files.IoErrors;

/**
 * Reads the finished part of an interrupted output file. An input is finished when all its rows are
 * whole; whatever follows the last such input is cut off and done again.
 */
public final class EarlierRun<T> {

  /** More than any run has models. */
  private static final int FIRST_ROWS = 64;

  /** More bytes than any row has. */
  private static final int LONGEST = 16 << 20;

  private static final String FIRST_COLUMNS = "path,metric,";

  private static final Pattern JSON_START =
      Pattern.compile("\\{\"path\":\"[^\"\\\\]*+(?:\\\\.[^\"\\\\]*+)*+\",\"metric\":\"");

  /**
   * The rows of one finished input.
   *
   * @param offset where they start in the file, in bytes
   */
  record Rows<T>(List<Result<T>> results, String text, long offset, int length) {}

  private final Format format;
  private final List<String> columns;
  private final List<String> models;
  private final ScoreOptions options;
  private final Function<Double, Optional<T>> restore;

  /** The file's own columns. */
  private List<String> written;

  private long length;

  /**
   * A run with nothing done, whose inputs each have a row for every model, with these columns.
   *
   * @param restore the value of a result, from its score
   */
  public EarlierRun(
      Format format,
      List<String> columns,
      List<String> models,
      ScoreOptions options,
      Function<Double, Optional<T>> restore) {
    this.format = format;
    this.columns = columns;
    this.models = models;
    this.options = options;
    this.restore = restore;
    written = columns;
  }

  /** The models that a file's first rows name. What is wrong with it is left for {@link #read}. */
  public static List<String> modelsOf(Path file, Format format) {
    List<String> models = new ArrayList<>();
    if (format == Format.TABLE || !Files.isRegularFile(file)) {
      return models;
    }
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      List<String> header = format == Format.CSV ? Csv.parse(text(next(in, format))) : List.of();
      for (int i = 0; i < FIRST_ROWS; i++) {
        byte[] bytes = next(in, format);
        String record = text(bytes);
        if (!record.isBlank() && isWhole(bytes, format)) {
          models.add(parse(record, format, header).text("model"));
        }
      }
      return models;
    } catch (IOException e) {
      return models;
    }
  }

  private static String text(byte[] record) {
    String text = new String(record, UTF_8);
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Reads the file if there is one, and gives each finished input's rows to the consumer. */
  void read(Path file, Consumer<Rows<T>> consumer) {
    if (Files.notExists(file)) {
      return;
    }
    long number = 0;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      long position = 0;
      long start = 0;
      List<Result<T>> results = new ArrayList<>();
      StringBuilder lines = new StringBuilder();
      for (byte[] record = next(in, format); record.length > 0; record = next(in, format)) {
        String text = text(record);
        if (!isWhole(record, format)) {
          requireTorn(text, number++ == 0);
          break;
        }
        start = results.isEmpty() ? position : start;
        position += record.length;
        if (++number == 1 && format == Format.CSV) {
          readHeader(Csv.parse(text));
        } else if (!text.isBlank()) {
          results.add(checked(parse(text, format, written), results));
          lines.append(text);
        }
        if (results.size() == models.size()) {
          consumer.accept(
              new Rows<>(List.copyOf(results), lines.toString(), start, (int) (position - start)));
          length = position;
          results.clear();
          lines.setLength(0);
        }
      }
    } catch (IOException e) {
      throw new FoveaException(
          "cannot resume "
              + file
              + (number == 0 ? "" : ", line " + number)
              + ": "
              + IoErrors.cause(e).lines().findFirst().orElse("")
              + "; use the same options as before, or another file",
          e);
    }
  }

  /** The results in one input's rows, which {@link #read} has found sound. */
  List<Result<T>> results(String rows) throws IOException {
    InputStream in = new ByteArrayInputStream(rows.getBytes(UTF_8));
    List<Result<T>> results = new ArrayList<>();
    for (byte[] record = next(in, format); record.length > 0; record = next(in, format)) {
      if (!text(record).isBlank()) {
        results.add(SavedRows.result(parse(text(record), format, written), restore));
      }
    }
    return results;
  }

  /** The next record with its line end, or else all that is left. */
  private static byte[] next(InputStream in, Format format) throws IOException {
    ByteArrayOutputStream record = new ByteArrayOutputStream();
    boolean quoted = false;
    for (int b = in.read(); b >= 0; b = in.read()) {
      record.write(b);
      quoted ^= format == Format.CSV && b == '"';
      if (b == '\n' && !quoted) {
        break;
      }
      if (record.size() > LONGEST) {
        throw foreign();
      }
    }
    return record.toByteArray();
  }

  private static boolean isWhole(byte[] record, Format format) {
    int quotes = 0;
    for (byte b : record) {
      quotes += format == Format.CSV && b == '"' ? 1 : 0;
    }
    return record[record.length - 1] == '\n' && quotes % 2 == 0;
  }

  /** What is to be cut off must be the start of a row, or of the header, and no more. */
  private void requireTorn(String rest, boolean first) throws IOException {
    // A crashed disk leaves zeros, but a re-saved file has other line ends.
    String torn = rest.replace("\0", "");
    boolean own = torn.chars().filter(c -> c == '\r').count() < 2;
    if (format == Format.JSONL) {
      Matcher start = JSON_START.matcher(torn);
      own &= start.lookingAt() || start.hitEnd();
    } else if (first) {
      own &= isTornHeader(torn.strip());
    } else {
      // After a stray quote, all the rows that follow look like one cell.
      own &= torn.lines().filter(line -> models.stream().anyMatch(line::contains)).count() < 2;
    }
    if (!own) {
      throw foreign();
    }
  }

  /** The columns of features differ from model to model, and are many. */
  private boolean isTornHeader(String torn) {
    return String.join(",", columns).startsWith(torn)
        || (!columns.contains("score") && torn.matches(FIRST_COLUMNS + "[\\w.,-]*"));
  }

  private static IOException foreign() {
    return new IOException("it is not as Fovea wrote it");
  }

  private static OutputRow parse(String text, Format format, List<String> columns)
      throws IOException {
    if (format == Format.JSONL) {
      return Json.parse(text);
    }
    List<String> cells = Csv.parse(text);
    if (cells.size() != columns.size()) {
      throw new IOException("it has " + cells.size() + " cells, not " + columns.size());
    }
    OutputRow row = new OutputRow();
    for (int i = 0; i < cells.size(); i++) {
      row.with(columns.get(i), cells.get(i));
    }
    return row;
  }

  /** A header of Fovea's with no row after it is begun again, whichever model's columns it has. */
  private void readHeader(List<String> found) throws IOException {
    if (String.join(",", found).startsWith(FIRST_COLUMNS) && found.contains("backend")) {
      written = found;
    } else {
      requireColumns(found);
    }
  }

  private void requireColumns(List<String> found) throws IOException {
    if (found.contains("score")) {
      requireSame(found.contains("causes"), options.explain(), "--explain");
      requireSame(found.contains("hash"), options.hash(), "--hash");
    }
    // New fields go last, and a file from a release without them goes on without them.
    boolean older = found.contains("model") && found.size() < columns.size();
    if (!found.equals(older ? columns.subList(0, found.size()) : columns)) {
      throw new IOException(
          "its fields are not those that this command writes in this format, as after a spreadsheet has saved it");
    }
    written = found;
  }

  private static void requireSame(boolean then, boolean now, String flag) throws IOException {
    if (then != now) {
      throw new IOException(
          "it was written " + (then ? "with " : "without ") + flag + ", unlike this run");
    }
  }

  /** The result in a row that follows these of the same input. */
  private Result<T> checked(OutputRow row, List<Result<T>> before) throws IOException {
    requireColumns(List.copyOf(row.cells().keySet()));
    String expected = models.get(before.size());
    if (!row.text("model").equals(expected)) {
      throw new IOException(
          "it has a row of " + row.text("model") + " where this run has " + expected);
    }
    if (!row.text("view").equals(options.view().map(View::toString).orElse(""))) {
      throw new IOException(
          "its rows have "
              + (row.text("view").isEmpty() ? "no --view" : "--view " + row.text("view"))
              + ", unlike this run");
    }
    if (!row.text("score").matches("(-?\\d+(\\.\\d+)?)?")) {
      throw new IOException("its score \"" + row.text("score") + "\" is not as Fovea wrote it");
    }
    if (!before.isEmpty() && !before.get(0).path().equals(row.text("path"))) {
      throw new IOException("its rows are not in the order that Fovea wrote them");
    }
    return SavedRows.result(row, restore);
  }

  /** A new row, with the fields that the kept rows have. */
  OutputRow shaped(OutputRow row) {
    if (length == 0 || written.size() == columns.size()) {
      return row;
    }
    OutputRow narrow = new OutputRow();
    written.forEach(name -> narrow.with(name, row.cells().get(name)));
    return narrow;
  }

  /** The bytes to keep. */
  long length() {
    return length;
  }

  String header() {
    return format == Format.CSV ? Csv.header(written) : "";
  }
}
