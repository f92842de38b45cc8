package org.fovea.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.fovea.MapKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CompareTest {
  @TempDir private Path folder;

  @Test
  void aFileAFolderAndANumberGiveOneDistance() throws IOException {
    Path original = Cli.picture(folder.resolve("originals/day/a.png"), 1, 0);
    Cli.picture(folder.resolve("originals/night/a.png"), 2, 0);
    Path copy = Cli.picture(folder.resolve("copies/day/a.jpg"), 1, 2);
    double distance = Cli.rows(0, "compare", original, copy).get(0).get("score").asDouble();
    String signature = Cli.rows(0, "signature", original).get(0).get("score").asText();

    assertThat(distance).isGreaterThan(0.5);
    assertThat(Cli.numbers(Cli.rows(0, "compare", original, original), "score"))
        .containsExactly(0.0);
    assertThat(
            Cli.numbers(
                Cli.rows(0, "compare", folder.resolve("originals"), folder.resolve("copies")),
                "score"))
        .containsExactly(distance);
    assertThat(
            Cli.rows(0, "compare", "--signature", signature, copy).get(0).get("score").asDouble())
        .isCloseTo(distance, within(2e-6));
  }

  @Test
  void anotherPictureIsAnErrorWhereTheOriginalIsAtHand() throws IOException {
    Path other = Cli.picture(folder.resolve("other.png"), 2, 0);
    JsonNode row = Cli.rows(1, "compare", Cli.picture(folder.resolve("a.png"), 1, 0), other).get(0);
    assertThat(row.get("error").asText())
        .isEqualTo(other + ": it shows other content than its original");
    assertThat(row.get("score").isNumber()).isTrue();
  }

  @Test
  void aCopyWithoutOneOriginalIsARow() throws IOException {
    for (String name :
        List.of("originals/x/a.png", "originals/y/a.png", "copies/a.png", "copies/b.png")) {
      Cli.picture(folder.resolve(name), 1, 0);
    }
    List<JsonNode> rows =
        Cli.rows(1, "compare", folder.resolve("originals"), folder.resolve("copies"));
    assertThat(rows.get(0).get("error").asText()).contains("its reference could be");
    assertThat(rows.get(1).get("error").asText()).contains("holds no image of this name");
    Cli.refused("cannot use the reference", "compare", "missing.png", folder);
    Cli.refused("sparsity must be", "signature", "--sparsity", 0, folder);
  }

  @ParameterizedTest
  @EnumSource
  void mapsHaveThePicturesSize(MapKind kind) throws IOException {
    Path map = folder.resolve("map.png");
    assertThat(
            Cli.run("map", "--kind", kind, Cli.picture(folder.resolve("a.png"), 1, 0), "-o", map)
                .exitCode())
        .isZero();
    assertThat(ImageIO.read(map.toFile()).getWidth()).isEqualTo(144);
  }
}
