package org.fovea.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.fovea.testkit.Footage;
import org.fovea.testkit.Footage.Shot;
import org.fovea.testkit.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Batches of videos: shards, and runs that go on from an earlier one. */
class ScreenResumeTest {
  private static final List<String> OUTPUTS =
      List.of("rows.csv", "frames.jsonl", "segments.csv", "shots.edl", "report.html");

  @TempDir private Path folder;

  private Path clip(String name, double black) throws IOException {
    Files.createDirectories(folder.resolve("clips"));
    return new Footage()
        .then(Shot.MOVING, 0.3)
        .then(Shot.BLACK, black)
        .then(Shot.QUIET, 0.2)
        .saveAs(folder.resolve("clips/" + name));
  }

  /** The exit code, and then each output. */
  private List<String> screen(Object... more) throws IOException {
    List<Path> files = OUTPUTS.stream().map(folder::resolve).toList();
    Run run =
        Cli.run(
            "screen",
            folder.resolve("clips"),
            "--fail-on",
            "black",
            "--cache",
            folder.resolve("cache"),
            "-o",
            files.get(0),
            "--frames",
            files.get(1),
            "--segments",
            files.get(2),
            "--shots",
            files.get(3),
            "--report",
            files.get(4),
            List.of(more));
    List<String> all = new ArrayList<>(List.of(String.valueOf(run.exitCode())));
    for (Path file : files) {
      all.add(Files.readString(file));
    }
    return all;
  }

  private List<FileTime> recorded() throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("cache/runs"))) {
      return files
          .filter(file -> file.toString().endsWith(".json"))
          .map(file -> FileTime.fromMillis(file.toFile().lastModified()))
          .toList();
    }
  }

  @Test
  void aResumedRunEndsWithTheFilesOfAnUnbrokenOne() throws IOException {
    clip("a.y4m", 0.6);
    clip("b.y4m", 0.08);
    List<String> whole = screen();
    List<FileTime> before = recorded();
    for (int i = 0; i < OUTPUTS.size() - 1; i++) {
      String text = whole.get(i + 1);
      Files.writeString(folder.resolve(OUTPUTS.get(i)), text.substring(0, text.length() - 9));
    }
    assertThat(screen("--resume")).isEqualTo(whole).startsWith("3");
    assertThat(recorded()).hasSize(2).containsExactlyInAnyOrderElementsOf(before);

    clip("a.y4m", 0.04);
    clip("0.y4m", 0.12);
    assertThat(screen("--resume")).isEqualTo(screen()).startsWith("0");
    assertThat(screen("--resume", "--end", 0.2)).isEqualTo(screen("--end", 0.2));
    Cli.refused("--resume needs -o", "screen", folder, "--resume");
  }

  @Test
  void aShardGivesTheRowsOfItsVideos() throws IOException {
    Path video = Footage.transcode(clip("a.y4m", 0.6), "-c:v libx264", folder.resolve("a.mp4"));
    Path shard = folder.resolve("shard.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(shard))) {
      for (String name : List.of("x/1.mp4", "x/1.json", "x/2.mp4")) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(Files.readAllBytes(video));
      }
    }
    List<JsonNode> rows = Cli.rows(0, "screen", video, shard);
    assertThat(rows)
        .extracting(row -> row.get("path").asText())
        .containsExactly(video.toString(), shard + "!/x/1.mp4", shard + "!/x/2.mp4");
    assertThat(rows)
        .extracting(row -> row.get("mean") + " " + row.get("segments"))
        .containsOnly(rows.get(0).get("mean") + " " + rows.get(0).get("segments"));
  }

  @Test
  void aPlaylistAndAPatternAreRefusedByName() throws IOException {
    Path list = Files.writeString(folder.resolve("a.mpd"), "<MPD/>");
    assertThat(Cli.rows(1, "screen", list, folder.resolve("frame%04d.png")))
        .extracting(row -> row.get("error").asText().replaceAll(".*: it is a (\\w+).*", "$1"))
        .containsExactly("playlist", "pattern");
  }
}
