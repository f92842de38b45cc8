package org.fovea.cli.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fovea.VideoSignature;
import org.fovea.rows.Column;
import org.fovea.rows.ImageColumns;
import org.fovea.rows.VideoColumns;

/** Tells what Fovea wrote, in this release or an earlier one, from a user's own files. */
public final class OwnFiles {
  /** The type and content of the PNG chunk that marks a map. */
  public static final String MAP_MARK = "tEXtSoftware\0fovea map";

  /** Enough for a row of features. */
  private static final int HEAD = 1 << 20;

  private static final Pattern PAGE_OR_PLOT =
      Pattern.compile(
          "(?s)<!doctype html>.{0,600}<title>Fovea[ :]|<svg xmlns='http://www.w3.org/2000/svg' width='\\d+' height='\\d+' font-family='sans-serif' font-size='12'>");

  /** Fields that tell each kind of row about pictures and videos. */
  private static final List<String> RESULTS =
      List.of(
          "path metric status backend model",
          "path index time score",
          "path kind start end fade",
          "path start end best_frame");

  /** The same for the rows of the other commands. */
  private static final List<String> SUMMARIES =
      List.of(
          "metric distortion protocol srocc",
          "model split image rating prediction fitted",
          "model check cases passed",
          "p50_ms p99_ms images_per_s",
          "metric kind needs description",
          "backend kernel result",
          "backend available detail",
          "model ready detail");

  private static final Pattern CARD =
      Pattern.compile("\\W*key\\W+(value\\W+id|id\\W+value)\\W+\\w+@\\p{XDigit}{8}");

  private OwnFiles() {}

  /**
   * Whether a command may take a file for an earlier output. What takes long to make again, such as
   * a model, is replaced only by another of its kind.
   */
  public static boolean isFrom(String command, Path file) {
    String head = head(file);
    return switch (command) {
      case "train" -> head.startsWith("FOVEAMDL");
      case "map" -> head.startsWith("\u0089PNG") && head.contains(MAP_MARK);
      default ->
          (command.equals("signature") && VideoSignature.isFile(file))
              || PAGE_OR_PLOT.matcher(head).lookingAt()
              || head.startsWith(Stretches.TITLE + "\n")
              || CARD.matcher(head).lookingAt()
              || areRows(fields(head.lines().findFirst().orElse("")));
    };
  }

  private static boolean areRows(List<String> fields) {
    Predicate<String> hasAll = names -> fields.containsAll(List.of(names.split(" ", -1)));
    if (RESULTS.stream().noneMatch(hasAll)) {
      return SUMMARIES.stream().anyMatch(hasAll);
    }
    // Results to which the user has added a column, such as ratings, are the user's.
    Set<String> known = new HashSet<>(List.of("image"));
    Stream.of(
            ImageColumns.ALL,
            Column.flat(ImageColumns.ALL),
            ImageColumns.DECISION,
            VideoColumns.VIDEO,
            VideoColumns.COMPARISON,
            VideoColumns.SEGMENT,
            VideoColumns.SHOT,
            VideoColumns.SHOT_START,
            VideoColumns.FRAME)
        .forEach(columns -> known.addAll(Column.names(columns)));
    boolean features =
        fields.contains("metric") && !fields.contains("score") && !fields.contains("mean");
    return features || known.containsAll(fields);
  }

  private static List<String> fields(String firstLine) {
    try {
      return firstLine.startsWith("{")
          ? List.copyOf(Json.parse(firstLine).cells().keySet())
          : List.of(firstLine.split(",| {2,}", -1));
    } catch (IOException e) {
      return List.of();
    }
  }

  private static String head(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(HEAD), ISO_8859_1);
    } catch (IOException e) {
      throw RowWriter.cannotWrite(file, e);
    }
  }
}
