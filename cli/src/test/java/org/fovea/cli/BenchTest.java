package org.fovea.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.fovea.testkit.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the rows hold. How fast anything is belongs to the benchmark, and is not tested. */
class BenchTest {
  private static final List<Object> BRIEF = List.of("bench", "--warmup", 0, "--seconds", 0.05);

  @Test
  void everyCombinationGetsARow() {
    List<JsonNode> rows =
        Cli.rows(0, BRIEF, "-m", "brisque,fused", "--size", "128x96,160x120", "--threads", "1,2");
    assertThat(rows)
        .extracting(
            row -> row.get("metric").asText() + row.get("threads") + row.get("size").asText())
        .hasSize(8)
        .doesNotHaveDuplicates();
    assertThat(rows).extracting(row -> row.get("backend").asText()).startsWith("opencv", "vector");
    for (JsonNode row : rows) {
      assertThat(Stream.of("p50_ms", "p95_ms", "p99_ms").map(name -> row.get(name).asDouble()))
          .isSorted();
      assertThat(
              Stream.of("p50_ms", "images_per_s", "decode_ms", "kernels_ms")
                  .map(name -> row.get(name).asDouble()))
          .allMatch(value -> value > 0);
      assertThat(row.get("machine").asText()).contains("Java");
    }
  }

  @Test
  void badFilesAreNamedAndLeftOut(@TempDir Path folder) throws IOException {
    Cli.picture(folder.resolve("a.png"), 1, 0);
    Files.writeString(folder.resolve("b.png"), "text");
    Run run = Cli.run(BRIEF, folder, "-m", "fsi", "--format", "csv");
    assertThat(run.exitCode()).isEqualTo(1);
    assertThat(run.err()).contains("b.png");
    assertThat(run.out()).contains("fsi,vector", "144x128");
    Cli.refused("not a size", BRIEF, "--size", "large");
    Cli.refused("not one of", BRIEF, "-m", "psnr");
  }
}
