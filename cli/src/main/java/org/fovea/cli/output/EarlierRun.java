package org.fovea.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.fovea.FoveaException;
import org.fovea.models.file.IoErrors;
import org.fovea.text.Row;

/**
 * The finished part of an interrupted output file. An input is finished when all its rows are
 * whole; whatever follows the last such input is cut off and done again.
 */
public final class EarlierRun {
  private final Map<String, Integer> finished = new HashMap<>();
  private final List<Row> pending = new ArrayList<>();
  private final List<String> columns;
  private final List<String> models;
  private long length;

  /** A run with nothing done, whose inputs each have a row for every model, with these columns. */
  public EarlierRun(List<String> columns, List<String> models) {
    this.columns = columns;
    this.models = models;
  }

  /** Reads the file if there is one, and gives each finished input's rows to the consumer. */
  public void read(Path file, Format format, Consumer<List<Row>> consumer) {
    if (format == Format.TABLE) {
      throw new FoveaException("--resume needs --format csv or jsonl");
    }
    if (Files.notExists(file)) {
      return;
    }
    long number = 0;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      long position = 0;
      for (byte[] record = next(in, format); record.length > 0; record = next(in, format)) {
        position += record.length;
        String text = new String(record, UTF_8);
        if (++number == 1 && format == Format.CSV) {
          requireColumns(Csv.parse(text.replace("\uFEFF", "")));
        } else if (text.isBlank() || add(parse(text, format), consumer)) {
          length = pending.isEmpty() && !finished.isEmpty() ? position : length;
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

  /** The next record with its line end, or nothing if the file ends before one does. */
  private static byte[] next(InputStream in, Format format) throws IOException {
    ByteArrayOutputStream record = new ByteArrayOutputStream();
    boolean quoted = false;
    for (int b = in.read(); b >= 0; b = in.read()) {
      record.write(b);
      quoted ^= format == Format.CSV && b == '"';
      if (b == '\n' && !quoted) {
        return record.toByteArray();
      }
    }
    if (record.size() > 0 && !looksCutOff(record.toString(UTF_8))) {
      throw new IOException("it is not a file that Fovea wrote");
    }
    return new byte[0];
  }

  /** A torn row may end in the zeros of a crashed disk, but a re-saved file has other line ends. */
  private static boolean looksCutOff(String rest) {
    return rest.chars().filter(c -> c == '\r').count() < 2;
  }

  private Row parse(String text, Format format) throws IOException {
    if (format == Format.JSONL) {
      Row row = Json.parse(text);
      requireColumns(List.copyOf(row.cells().keySet()));
      return row;
    }
    List<String> cells = Csv.parse(text);
    if (cells.size() != columns.size()) {
      throw new IOException("it has " + cells.size() + " cells, not " + columns.size());
    }
    Row row = new Row();
    for (int i = 0; i < cells.size(); i++) {
      row.with(columns.get(i), cells.get(i));
    }
    return row;
  }

  private void requireColumns(List<String> found) throws IOException {
    if (!found.equals(columns)) {
      throw new IOException("its fields are not those that this command writes in this format");
    }
  }

  private boolean add(Row row, Consumer<List<Row>> consumer) throws IOException {
    String expected = models.get(pending.size());
    if (!row.text("model").equals(expected)) {
      throw new IOException(
          "it has a row of " + row.text("model") + " where this run has " + expected);
    }
    if (!row.text("score").matches("(-?\\d+(\\.\\d+)?)?")) {
      throw new IOException("its score \"" + row.text("score") + "\" is not as Fovea wrote it");
    }
    pending.add(row);
    if (pending.size() < models.size()) {
      return false;
    }
    finished.merge(row.text("path"), 1, Integer::sum);
    consumer.accept(List.copyOf(pending));
    pending.clear();
    return true;
  }

  /** The bytes to keep. */
  public long length() {
    return length;
  }

  /** Whether an input was finished. One that was listed twice is passed over twice. */
  public boolean skip(String path) {
    Integer left = finished.remove(path);
    if (left != null && left > 1) {
      finished.put(path, left - 1);
    }
    return left != null;
  }
}
