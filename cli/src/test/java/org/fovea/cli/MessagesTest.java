package org.fovea.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fovea.testkit.Footage;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands say to a user who is lost. */
class MessagesTest {
  @TempDir private Path folder;

  private static String error(Object... arguments) {
    return Cli.rows(1, arguments).get(0).get("error").asText();
  }

  @Test
  void aVideoGivenToScoreNamesScreen() throws IOException {
    Path raw = new Footage().then(Footage.Shot.MOVING, 0.1).saveAs(folder.resolve("a.y4m"));
    Path coded = TestData.project("testkit/releases/0.1.0/clips/copy.mp4");
    Path nameless = Files.copy(coded, folder.resolve("upload"));
    for (Path video : List.of(raw, coded, nameless)) {
      assertThat(error("score", video)).contains("fovea screen");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"samples/1-sharp.png", "samples/3-blocky.jpg"})
  void anImageGivenToScreenNamesScore(String image) {
    assertThat(error("screen", TestData.project(image))).contains("fovea score");
  }

  @Test
  void metricsGivesRangeAndDirection() {
    List<JsonNode> rows = Cli.rows(0, "metrics");
    assertThat(rows)
        .extracting(
            row ->
                Stream.of("metric", "lowest", "highest", "better")
                    .map(name -> row.get(name).asText())
                    .collect(Collectors.joining(" ")))
        .contains("fused 0 100 higher", "dense 0 100 higher", "fsi 0 null lower");
  }

  @ParameterizedTest
  @CsvSource({
    "score, --min-score, --labels --every --sparsity",
    "features, --model, --min-score",
    "signature, --saliency, --backbone --half-precision --min-score",
    "compare, --signature, --backbone --min-score",
    "map, --kind, --backbone --salient-share --min-score",
    "train, --better, --min-score --sparsity",
    "evaluate, --images, --min-score --holdout",
    "metrics, --format, --min-score --threads",
    "devices, --check, --max-megapixels --min-score",
    "models list, --cache, --devices --backbone --max-megapixels --min-score",
    "models install, --from, --network-memory --devices --device-memory --min-score"
  })
  void helpListsOnlyTheCommandsOwnOptions(String command, String own, String others) {
    assertThat(Cli.run(List.of(command.split(" ")), "--help").out())
        .contains(own)
        .doesNotContain(others.split(" "));
  }
}
