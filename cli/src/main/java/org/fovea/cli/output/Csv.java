package org.fovea.cli.output;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.fovea.OutputRow;
import org.jspecify.annotations.Nullable;

/** Rows as RFC 4180 CSV, in which no cell starts a formula. */
final class Csv {
  private static final CSVFormat FORMAT = CSVFormat.RFC4180;

  /** Text that a spreadsheet would run, and text that looks as if it had been guarded already. */
  private static final Pattern RISKY =
      Pattern.compile("'*([\\t\\r]|\\s*[=+\\-@\uFF1D\uFF0B\uFF0D\uFF20])");

  private Csv() {}

  static String header(Collection<String> columns) {
    return FORMAT.format(columns.toArray()) + "\n";
  }

  static String line(OutputRow row) {
    List<@Nullable String> cells = new ArrayList<>();
    row.cells()
        .forEach(
            (name, value) -> {
              if (value instanceof String text) {
                cells.add(RISKY.matcher(text).lookingAt() ? "'" + text : text);
              } else {
                cells.add(row.text(name));
              }
            });
    return FORMAT.format(cells.toArray()) + "\n";
  }

  /** The cells of one record, as they were before they were guarded. */
  static List<String> parse(String record) throws IOException {
    try (CSVParser parser = CSVParser.parse(record, FORMAT)) {
      return parser.stream().flatMap(CSVRecord::stream).map(Csv::unguarded).toList();
    } catch (UncheckedIOException e) {
      throw new IOException(e);
    }
  }

  /** Gives the rows under a header, though a spreadsheet has saved them again. */
  static void read(BufferedReader in, SavedRows.Sink sink) throws IOException {
    String header = Objects.toString(in.readLine(), "");
    char separator = header.replaceAll("[^,;\t]", "").concat(",").charAt(0);
    List<String> names =
        Stream.of(
                header
                    .toLowerCase(Locale.ROOT)
                    .replace("\"", "")
                    .split(String.valueOf(separator), -1))
            .map(name -> name.strip().replace(' ', '_'))
            .toList();
    boolean padded = header.contains(separator + " ");
    try (CSVParser parser =
        CSVParser.parse(
            in,
            FORMAT.builder().setDelimiter(separator).setIgnoreSurroundingSpaces(padded).get())) {
      for (CSVRecord record : parser) {
        if (record.stream().allMatch(String::isBlank)) {
          continue;
        }
        if (record.size() != names.size()) {
          throw new IOException(
              "a row has " + record.size() + " cells, and the first line " + names.size());
        }
        OutputRow row = new OutputRow();
        for (int i = 0; i < names.size(); i++) {
          row.with(names.get(i), unguarded(record.get(i)));
        }
        sink.add(row);
      }
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private static String unguarded(String cell) {
    return cell.startsWith("'") && RISKY.matcher(cell).lookingAt() ? cell.substring(1) : cell;
  }
}
