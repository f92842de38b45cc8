package org.fovea.training;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fovea.FoveaException;
import org.fovea.Names;
import org.fovea.models.file.IoErrors;
import org.fovea.models.file.Text;
import org.fovea.training.LabelTable.Column;
import org.fovea.training.LabelTable.Line;

/** Reads a label file into a {@link RatedSet}. What is ambiguous is refused, by its line. */
final class LabelFile {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,2})?");

  private final LabelTable table;
  private final boolean guessedEncoding;
  private final LabelOptions options;

  /** The first line on which each column showed each decimal mark. */
  private final Map<String, Line> marks = new HashMap<>();

  private LabelFile(LabelTable table, boolean guessedEncoding, LabelOptions options) {
    this.options = options;
    this.table = table;
    this.guessedEncoding = guessedEncoding;
  }

  static RatedSet read(Path file, LabelOptions options) {
    options
        .images()
        .filter(folder -> !Files.isDirectory(folder))
        .ifPresent(
            folder -> {
              throw new FoveaException("--images needs a folder, and " + folder + " is none");
            });
    byte[] bytes;
    try {
      bytes = Files.readAllBytes(file);
    } catch (IOException e) {
      throw new FoveaException("cannot read the labels " + file + ": " + IoErrors.cause(e), e);
    }
    Optional<Charset> known = Text.unicodeCharset(bytes).or(options::encoding);
    String text =
        known.map(charset -> Text.decode(bytes, charset)).orElseGet(() -> Text.decode(bytes));
    return new LabelFile(LabelTable.parse(file, text), known.isEmpty(), options).toSet();
  }

  private RatedSet toSet() {
    if (table.lines().isEmpty()) {
      throw new FoveaException(table.file() + ": there are no rows under the header");
    }

    Map<Path, Line> first = new HashMap<>();
    List<RatedSet.Image> images = new ArrayList<>();
    for (Line line : table.lines()) {
      Path file =
          path(line, Column.IMAGE)
              .orElseThrow(() -> table.error(line, "the image's name is missing"));
      double score =
          number(line, Column.SCORE).orElseThrow(() -> table.error(line, "the score is missing"));
      Line earlier = first.putIfAbsent(file, line);
      if (earlier == null) {

        images.add(
            new RatedSet.Image(
                file,
                score,
                number(line, Column.DEVIATION),
                path(line, Column.REFERENCE),
                table.cell(line, Column.GROUP),
                table.cell(line, Column.DISTORTION)));
      } else if (number(earlier, Column.SCORE).orElseThrow() != score) {
        throw table.error(line, "this image has another score on line " + earlier.number());
      }
    }
    Path whole = table.file().toAbsolutePath().normalize();
    String name =
        whole.subpath(Math.max(0, whole.getNameCount() - 2), whole.getNameCount()).toString();
    return new RatedSet(
        name.replace('\\', '/'), options.higherIsBetter().orElse(!table.dmos()), images);
  }

  private OptionalDouble number(Line line, Column column) {
    String cell = table.cell(line, column);
    if (cell.isEmpty()) {
      return OptionalDouble.empty();
    }
    String text = cell.replace('\u2212', '-');
    if (!NUMBER.matcher(text).matches()) {
      throw table.error(
          line, "the " + Names.of(column) + " \"" + cell + "\" is not a plain number");
    }
    if (text.contains(",") || text.contains(".")) {
      boolean comma = text.contains(",");
      marks.putIfAbsent(column + " " + comma, line);
      Line other = marks.get(column + " " + !comma);
      if (other != null) {
        throw table.error(
            line,
            "\""
                + cell
                + "\" has one decimal mark and \""
                + table.cell(other, column)
                + "\" on line "
                + other.number()
                + " the other, so one may separate thousands; use one mark");
      }
    }
    return OptionalDouble.of(Double.parseDouble(text.replace(',', '.')));
  }

  /** The file, under the spelling that exists: systems differ in two ways. */
  private Optional<Path> path(Line line, Column column) {
    String cell = table.cell(line, column);
    if (cell.isEmpty()) {
      return Optional.empty();
    }
    try {
      String slashed = cell.replace('\\', '/');
      Optional<Path> found =
          Stream.of(
                  cell,
                  slashed,
                  Normalizer.normalize(slashed, Normalizer.Form.NFC),
                  Normalizer.normalize(slashed, Normalizer.Form.NFD))
              .distinct()
              .map(this::resolve)
              .filter(Files::exists)
              .findFirst();
      if (found.isEmpty() && guessedEncoding && cell.chars().anyMatch(c -> c > 127)) {
        throw table.error(
            line,
            "the file is not Unicode, and read as Windows-1252 it names \""
                + cell
                + "\", which does not exist; pass --encoding");
      }
      return found.or(() -> Optional.of(resolve(cell)));
    } catch (InvalidPathException e) {
      throw table.error(line, "\"" + cell + "\" is not a file name here: " + e.getReason());
    }
  }

  private Path resolve(String name) {
    return options
        .images()
        .map(folder -> folder.resolve(name))
        .orElseGet(() -> table.file().resolveSibling(name));
  }
}
