package org.fovea.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fovea.testkit.Run;

/** Compares Spark's rows with those of the command line. */
final class CommandLine {
  private CommandLine() {}

  static SparkSession localSession() {
    return local().getOrCreate();
  }

  /** Each task has two tries. */
  static SparkSession.Builder local() {
    return SparkSession.builder()
        .master("local[2,2]")
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.sql.warehouse.dir", "target/warehouse")
        .config("spark.ui.enabled", false)
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.sql.jsonGenerator.ignoreNullFields", false);
  }

  static Run run(Object... arguments) throws IOException {
    return Run.of(
        Map.of(),
        Run.java("--add-modules=jdk.incubator.vector"),
        "org.fovea.cli.Main",
        Run.words(arguments));
  }

  /** Every field must be equal, in the same order, but for the scheme that Spark gives a path. */
  static void agreesWith(Dataset<Row> rows, Object... arguments) throws IOException {
    List<String> expected = canonical(run(Run.words(arguments), "--format", "jsonl").out());
    assertThat(canonical(String.join("\n", rows.toJSON().collectAsList()).replace("file:", "")))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  private static List<String> canonical(String lines) throws IOException {
    return new ObjectMapper()
        .readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll().stream()
            .map(JsonNode::toString)
            .toList();
  }
}
