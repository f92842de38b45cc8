package org.fovea.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.io.file.PathUtils;
import org.fovea.files.FileNames;
import org.fovea.testkit.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A resumed run ends with what a fresh one would give. */
class ResumeTest {
  @TempDir private Path folder;
  private Path in;

  @BeforeEach
  void makePictures() throws IOException {
    in = folder.resolve("in");
    for (int i = 0; i < 5; i++) {
      Cli.picture(in.resolve(i + ".png"), i, 0);
    }
  }

  private Run resumes(Path file, Object... command) {
    Run fresh = Cli.run(Run.words(command), "--format", FileNames.extension(file));
    Run resumed = Cli.run(Run.words(command), "-o", file, "--resume");
    assertThat(file).as(resumed.err()).content().isEqualTo(fresh.out());
    assertThat(resumed.exitCode()).isEqualTo(fresh.exitCode());
    return resumed;
  }

  @ParameterizedTest
  @CsvSource({"1,csv", "2,jsonl", "3,csv", "4,jsonl"})
  void whateverHappensBetweenInterruptedRuns(long seed, String format) throws IOException {
    Random random = new Random(seed);
    Path file = folder.resolve("rows." + format);
    Path cache = folder.resolve("cache");
    Cli.picture(in.resolve("always.png"), 9, 0);
    List<Object> command =
        List.of("score", "-m", "vnm,bqic", in, "--cache", cache, "--min-score", 40);
    for (int round = 0; round < 12; round++) {
      resumes(file, command);
      if (random.nextBoolean()) {
        FileTime written = Files.getLastModifiedTime(file);
        byte[] whole = Files.readAllBytes(file);
        Files.setLastModifiedTime(
            Files.write(file, Arrays.copyOf(whole, random.nextInt(whole.length))), written);
      }
      if (random.nextInt(4) == 0) {
        PathUtils.deleteDirectory(cache);
      }
      for (int change = 0; change < 2; change++) {
        Path picture = in.resolve(random.nextInt(7) + ".png");
        switch (random.nextInt(3)) {
          case 0 -> Files.deleteIfExists(picture);
          case 1 ->
              Files.write(
                  picture, Arrays.copyOf(Files.readAllBytes(in.resolve("always.png")), 900));
          // As "cp -p" and tar leave it, with a time long past.
          default ->
              Files.setLastModifiedTime(
                  Cli.picture(picture, round, random.nextInt(3)), FileTime.fromMillis(0));
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"'[\\d.]+,ok', ',ok', does not go with its status", "'\\w{99,}', 1E+99, its hash"})
  void aRowThatHasLostAValueIsNotKept(String value, String rest, String cause) throws IOException {
    Path file = folder.resolve("rows.csv");
    resumes(file, "score", in, "--hash");
    Files.writeString(file, Files.readString(file).replaceFirst(value, rest));
    Cli.refused(cause, "score", in, "--hash", "-o", file, "--resume");
  }

  @Test
  void anotherLimitIsAppliedToEveryRow() {
    Path file = folder.resolve("rows.csv");
    assertThat(resumes(file, "score", in, "--max-megapixels", 0.01).exitCode()).isEqualTo(1);
    assertThat(resumes(file, "score", in).exitCode()).isZero();
  }

  @Test
  void anotherReferenceGivesOtherDistances() throws IOException {
    Path file = folder.resolve("rows.csv");
    resumes(file, "compare", in.resolve("0.png"), in);
    resumes(file, "compare", in.resolve("1.png"), in);
    resumes(file, "signature", in);
    Path originals = folder.resolve("originals");
    for (int i = 0; i < 5; i++) {
      Cli.picture(originals.resolve(i + ".png"), i, 1);
    }
    resumes(file, "compare", originals, in);
    Cli.picture(originals.resolve("3.png"), 3, 2);
    resumes(file, "compare", originals, in);
  }

  @Test
  void rowsOfOtherInputsAreSetAside() throws IOException {
    Path file = folder.resolve("rows.csv");
    resumes(file, "score", in);
    List<String> before = Files.readAllLines(file);
    Files.delete(in.resolve("4.png"));
    assertThat(
            resumes(file, "score", in.resolve("1.png"), in.resolve("0.png"), in.resolve("1.png"))
                .err())
        .contains("rows.csv.dropped", "2.png and 2 more");
    assertThat(Files.readAllLines(folder.resolve("rows.csv.dropped")))
        .containsExactly(before.get(0), before.get(3), before.get(4), before.get(5));
  }

  /** Rows that name another back end show that they were kept, and not made again. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void unchangedFilesAreNotMeasuredAgain(boolean sameMachine) throws IOException {
    Path file = folder.resolve("rows.csv");
    List<Object> command = List.of("score", "-m", "vnm", in, "-o", file, "--resume", "--cache");
    Cli.run(command, folder.resolve("cache"), "--backend", "reference");
    Cli.picture(in.resolve("2.png"), 2, 3);
    Cli.run(command, folder.resolve(sameMachine ? "cache" : "another"), "--backend", "vector");
    assertThat(Files.readAllLines(file))
        .hasSize(6)
        .filteredOn(line -> line.contains(",vector,"))
        .singleElement()
        .asString()
        .contains("2.png");
  }
}
