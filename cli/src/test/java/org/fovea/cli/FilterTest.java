package org.fovea.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.fovea.Engine;
import org.fovea.Picture;
import org.fovea.Source;
import org.fovea.kernels.TestPicture;
import org.fovea.pixels.OpenCv;
import org.fovea.pixels.Pictures;
import org.fovea.testkit.Run;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilterTest {
  @TempDir private Path folder;

  private Path in() {
    return folder.resolve("in");
  }

  private static Picture scene(int seed) {
    return Picture.ofRgb(TestPicture.leaves(400, 320, seed).pixels(), 400, 320);
  }

  private Path save(String name, byte[] content) throws IOException {
    Files.createDirectories(in().resolve(name).getParent());
    return Files.write(in().resolve(name), content);
  }

  private static List<String> reasons(List<JsonNode> rows) {
    return rows.stream().map(row -> row.get("reason").asText("")).toList();
  }

  private static byte[] tar(Object... namesAndContents) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (TarArchiveOutputStream tar = new TarArchiveOutputStream(bytes)) {
      for (int i = 0; i < namesAndContents.length; i += 2) {
        byte[] content =
            namesAndContents[i + 1] instanceof byte[] own
                ? own
                : namesAndContents[i + 1].toString().getBytes(UTF_8);
        TarArchiveEntry entry = new TarArchiveEntry(namesAndContents[i].toString());
        entry.setSize(content.length);
        tar.putArchiveEntry(entry);
        tar.write(content);
        tar.closeArchiveEntry();
      }
    }
    return bytes.toByteArray();
  }

  private static List<String> members(Path shard) throws IOException {
    List<String> names = new ArrayList<>();
    try (TarArchiveInputStream tar = new TarArchiveInputStream(Files.newInputStream(shard))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        names.add(
            entry.getName()
                + (entry.getName().endsWith(".txt")
                    ? "=" + new String(tar.readAllBytes(), UTF_8)
                    : ""));
      }
    }
    return names;
  }

  @Test
  void theOriginalIsKeptOfItsCopies() throws IOException {
    Picture original;
    try (Engine engine = Engine.open()) {
      original = engine.decode(Source.of(TestData.project("samples/1-sharp.png")));
    }
    save("a-blurred.png", OpenCv.png(OpenCv.blur(original, 2)));
    save("b-compressed.jpg", OpenCv.jpeg(original, 20));
    save("c-cropped.png", OpenCv.png(Pictures.crop(original, 24, 4, 600, 340)));
    save("d-half.png", OpenCv.png(OpenCv.resize(original, 320, 180)));
    save("e-original.png", OpenCv.png(original));
    save("f-other.png", OpenCv.png(scene(2)));
    List<JsonNode> rows = Cli.rows(0, "filter", in(), "--best-of-duplicates");
    assertThat(reasons(rows))
        .containsExactly("duplicate", "duplicate", "duplicate", "duplicate", "", "");
    assertThat(rows.subList(0, 4))
        .allMatch(row -> row.get("duplicate_of").equals(rows.get(4).get("path")));
  }

  /** Compression that smooths grain away may gain a few points. Noise loses many. */
  @ParameterizedTest
  @CsvSource({"70, 40, b-original.png", "76, 40, b-original.png", "85, 40, a-compressed.png"})
  void aCompressedCopyMustWinClearly(int compressed, int noisy, String best) throws IOException {
    Picture original = scene(1);
    try (Engine engine = Engine.open()) {
      save("a-compressed.png", OpenCv.png(engine.decode(Source.of("", OpenCv.jpeg(original, 30)))));
    }
    save("b-original.png", OpenCv.png(original));
    Random random = new Random(1);
    int[] grainy =
        Arrays.stream(original.pixels())
            .map(pixel -> pixel ^ 0x010101 * random.nextInt(8))
            .toArray();
    save("c-noisy.png", OpenCv.png(Picture.ofRgb(grainy, 400, 320)));
    List<JsonNode> rows = Cli.rows(0, "score", in(), "--hash");
    int[] scores = {compressed, 73, noisy};
    Path file =
        Files.write(
            folder.resolve("rows.jsonl"),
            IntStream.range(0, 3)
                .mapToObj(i -> ((ObjectNode) rows.get(i)).put("score", scores[i]).toString())
                .toList());
    assertThat(Cli.rows(0, "filter", "--scores", file, "--best-of-duplicates"))
        .filteredOn(row -> row.get("kept").asBoolean())
        .extracting(row -> row.get("path").asText())
        .containsExactly(in().resolve(best).toString());
  }

  @Test
  void aSquashedCopyIsFoundButACropKeepsItsShape() throws IOException {
    save("a.png", OpenCv.png(scene(1)));
    save("b.png", OpenCv.png(OpenCv.resize(scene(1), 224, 320)));
    Picture cut = Pictures.crop(scene(1), 16, 12, 384, 308);
    save("c.png", OpenCv.png(cut));
    save("d.png", OpenCv.png(OpenCv.resize(cut, 384, 200)));
    assertThat(reasons(Cli.rows(0, "filter", in(), "--best-of-duplicates")))
        .containsExactly("", "duplicate", "duplicate", "");
  }

  /** Plain but for a bar along its top, and one faint mark. */
  private static Picture window(int bar, int mark) {
    int[] pixels = new int[400 * 320];
    Arrays.setAll(pixels, i -> i / 400 < bar ? 0x303030 : 0xF0F0F0);
    for (int y = 150; y < 158; y++) {
      Arrays.fill(pixels, y * 400 + mark, y * 400 + mark + 30, 0xD8D8D8);
    }
    return Picture.ofRgb(pixels, 400, 320);
  }

  @Test
  void aStraightEdgeInCommonMakesNoDuplicate() throws IOException {
    save("a.png", OpenCv.png(window(40, 60)));
    save("b.png", OpenCv.png(window(40, 280)));
    save("c.png", OpenCv.png(window(46, 170)));
    save("d.png", OpenCv.png(OpenCv.resize(window(40, 60), 300, 240)));
    assertThat(reasons(Cli.rows(0, "filter", in(), "--best-of-duplicates")))
        .containsExactly("", "", "", "duplicate");
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "jsonl"})
  void earlierRowsServeANewRuleUntilAPictureChanges(String format) throws IOException {
    Path samples = TestData.project("samples");
    save("sharp.png", Files.readAllBytes(samples.resolve("1-sharp.png")));
    save("soft.jpg", Files.readAllBytes(samples.resolve("4-blurred.jpg")));
    save("tiny.png", OpenCv.png(OpenCv.resize(scene(1), 80, 64)));
    save("torn.jpg", new byte[9]);
    Path rows = folder.resolve("rows." + format);
    Path kept = folder.resolve("kept.txt");
    Run first = Cli.run("filter", in(), "--min-side", 100, "-o", rows, "--kept", kept);
    assertThat(first.err()).contains("kept 2 of 4; dropped 1 small, 1 unreadable");
    List<Object> rules = List.of("--min-side", 100, "--reject", "blurred", "--best-of-duplicates");
    List<JsonNode> again = Cli.rows(1, "filter", in(), "--scores", rows, rules, "--kept", kept);
    assertThat(again).isEqualTo(Cli.rows(1, "filter", in(), rules));
    assertThat(reasons(again)).containsExactly("", "blurred", "small", "unreadable");
    assertThat(kept).hasContent(in().resolve("sharp.png").toString());
    assertThat(reasons(Cli.rows(1, "filter", "--scores", rows, "--content", "document")).get(0))
        .isEqualTo("photo");
    assertThat(reasons(Cli.rows(1, "filter", "--scores", rows, "--min-score", 99)))
        .startsWith("low-score");

    Files.writeString(kept, "the user's own");
    Cli.refused("--overwrite", "filter", "--scores", rows, "--kept", kept);
    save("new.png", new byte[9]);
    Cli.refused("new.png has no row", "filter", in(), "--scores", rows);
    Files.setLastModifiedTime(save("soft.jpg", new byte[9]), FileTime.fromMillis(0));
    Cli.refused("soft.jpg has changed", "filter", "--scores", rows);
    Files.setLastModifiedTime(rows, FileTime.fromMillis(0));
    Cli.refused("sharp.png has changed", "filter", "--scores", rows);
  }

  @Test
  void rulesAreRefusedThatTheRowsCannotServe() throws IOException {
    save("a.png", OpenCv.png(scene(1)));
    Path rows = folder.resolve("rows.csv");
    Cli.run("score", in(), "-o", rows);
    Path explained = folder.resolve("explained.csv");
    Cli.run("score", in(), "--explain", "-o", explained);
    List<JsonNode> whole = Cli.rows(0, "filter", "--scores", explained);
    Files.writeString(explained, Files.readString(explained).replace("strength_", "Strength "));
    assertThat(Cli.rows(0, "filter", "--scores", explained)).isEqualTo(whole);
    Path resaved =
        Files.writeString(
            folder.resolve("resaved.csv"),
            Files.readString(rows).replace(',', ';').replaceAll("(\\d)\\.(\\d)", "$1,$2")
                + ";;;\n");
    assertThat(Cli.rows(0, "filter", "--scores", resaved))
        .isEqualTo(Cli.rows(0, "filter", "--scores", rows));
    Cli.refused("--explain", "filter", "--scores", rows, "--reject", "dark");
    Cli.refused("--hash", "filter", "--scores", rows, "--best-of-duplicates");
    Cli.refused("without --hash", "score", in(), "-o", rows, "--resume", "--hash");
    Cli.refused("inside an input", "filter", in(), "--to", in().resolve("clean"));
    Cli.refused("new or empty folder", "filter", in(), "--to", folder);
  }

  @Test
  void copiesKeepTheirPlacesAndTheirCaptions() throws IOException {
    byte[] large = OpenCv.jpeg(scene(1), 90);
    byte[] small = OpenCv.jpeg(OpenCv.resize(scene(2), 80, 64), 90);
    byte[] shard =
        tar(
            "1.txt",
            "one",
            "1.jpg",
            large,
            "2.jpg",
            small,
            "2.txt",
            "two",
            "d.x/3.jpg",
            large,
            "d.x/3.meta.json",
            "{}",
            "d.x/3.txt",
            "three");
    save("shards/0.tar", shard);
    save("shards/1.tar", tar("4.jpg", small, "4.txt", "four"));
    save("loose/a.jpg", large);
    save("loose/a.txt", new byte[1]);
    save("loose/b.jpg", small);
    Path clean = folder.resolve("clean");
    Files.createDirectories(clean.resolve(".fovea-partial/left-by-a-killed-run"));
    assertThat(Cli.run("filter", in(), "--min-side", 100, "--to", clean, "--resume").exitCode())
        .isZero();
    try (Stream<Path> files = Files.walk(clean)) {
      assertThat(files.map(file -> clean.relativize(file).toString()))
          .containsExactlyInAnyOrder(
              "", "loose", "loose/a.jpg", "loose/a.txt", "shards", "shards/0.tar");
    }
    assertThat(members(clean.resolve("shards/0.tar")))
        .containsExactly("1.txt=one", "1.jpg", "d.x/3.jpg", "d.x/3.meta.json", "d.x/3.txt=three");
    assertThat(in().resolve("shards/0.tar")).hasBinaryContent(shard);

    Path fresh = folder.resolve("new/clean");
    Files.createDirectories(folder.resolve("new/.clean.fovea-partial/copies/left-by-a-killed-run"));
    Run piped = Cli.withInput(shard, "filter", "-", "--min-side", 100, "--to", fresh);
    assertThat(piped.out()).contains("stdin!/d.x/3.jpg");
    assertThat(piped.err()).contains("kept 2 of 3");
    assertThat(fresh.resolve("stdin.tar")).hasSameBinaryContentAs(clean.resolve("shards/0.tar"));
    assertThat(fresh.toFile().list()).containsExactly("stdin.tar");
    assertThat(fresh.getParent().toFile().list()).containsExactly("clean");
  }

  @Test
  void aResumedRunScoresOnlyWhatIsNew() throws IOException {
    save("a.png", OpenCv.png(scene(1)));
    List<Object> command =
        List.of(
            "filter",
            in(),
            "-o",
            folder.resolve("rows.csv"),
            "--resume",
            "--cache",
            folder.resolve("cache"));
    Cli.run(command, "--backend", "reference");
    save("b.png", OpenCv.png(scene(2)));
    Cli.run(command, "--backend", "vector");
    assertThat(Files.readAllLines(folder.resolve("rows.csv")))
        .hasSize(3)
        .filteredOn(line -> line.contains(",reference,"))
        .hasSize(1);
  }
}
