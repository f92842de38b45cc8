package org.fovea.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fovea.testkit.Footage;
import org.fovea.testkit.Footage.Shot;
import org.fovea.testkit.Run;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive that the build made, unpacked under a path with a space. */
class ArchiveIT {
  @TempDir private static Path folder;
  private static Path home;
  private static Map<String, String> environment;

  @BeforeAll
  static void unpack() throws IOException {
    home = unpacked("my tools");
    environment =
        Map.of(
            "LC_ALL",
            "C",
            "JAVA_HOME",
            System.getProperty("java.home"),
            "FOVEA_CACHE",
            folder.resolve("cache").toString());
  }

  private static Path unpacked(String name) throws IOException {
    Path place = Files.createDirectory(folder.resolve(name));
    Run.checked(
        TestData.program("tar"),
        "-xzf",
        System.getProperty("fovea.packaged"),
        "-C",
        place,
        "--strip-components=1");
    return place;
  }

  private static Map<String, String> loggingClasses(Path cache, Path log) {
    Map<String, String> logged = new HashMap<>(environment);
    logged.put("FOVEA_CACHE", cache.toString());
    logged.put("FOVEA_JAVA_OPTS", "-Xlog:class+load:file=" + log);
    return logged;
  }

  /**
   * Scores twice, checks that only the second run takes a class from the archive, and gives the
   * first.
   */
  private static Run secondRunShares(String type, Path launcher, Path cache) throws IOException {
    Path log = cache.resolve("log");
    Map<String, String> logged = loggingClasses(cache, log);
    Path photo = home.resolve("samples/2-noisy.jpg");
    String shared = type + " source: shared objects file";

    Run first = Run.of(logged, launcher, "score", photo);
    assertThat(first.out()).contains(" ok ");
    assertThat(log).content().contains(type + " source:").doesNotContain(shared);
    assertThat(Run.of(logged, launcher, "score", photo)).isEqualTo(first);
    assertThat(log).content().contains(shared);
    return first;
  }

  private static void damageArchive(Path cache, UnaryOperator<byte[]> damage) throws IOException {
    try (Stream<Path> files = Files.walk(cache)) {
      Path archive = files.filter(file -> file.endsWith("archive")).findAny().orElseThrow();
      byte[] damaged = damage.apply(Files.readAllBytes(archive));
      Files.delete(archive);
      Files.write(archive, damaged);
    }
  }

  @Test
  void itScoresAndScreensThroughALinkUnderTheCLocale() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("fovea"), home.resolve("bin/fovea"));
    Path photo = Files.copy(home.resolve("samples/1-sharp.png"), folder.resolve("写真, 1.png"));
    Run score = Run.of(environment, link, "score", photo);
    assertThat(score.out()).as(score.err()).contains("写真, 1.png", "vector", "ok");
    Path clip =
        new Footage().then(Shot.MOVING, 0.4).then(Shot.BLACK, 0.6).saveAs(folder.resolve("a.y4m"));
    assertThat(Run.of(environment, link, "screen", clip).out()).contains("black 0.400-1.000");
  }

  @Test
  void fromTheSecondRunOnItStartsFromAnArchiveOfClasses(@TempDir Path cache) throws IOException {
    Path log = cache.resolve("log");
    Map<String, String> logged = loggingClasses(cache, log);
    Path launcher = unpacked("plain").resolve("bin/fovea");
    Path photo = home.resolve("samples/2-noisy.jpg");
    String shared = "org.fovea.cli.Main source: shared objects file";

    Run first = secondRunShares("org.fovea.cli.Main", launcher, cache);

    damageArchive(cache, bytes -> Arrays.copyOf(bytes, 100_000));
    assertThat(Run.of(logged, launcher, "score", photo)).as("a cut archive").isEqualTo(first);
    assertThat(Run.of(logged, launcher, "score", photo)).isEqualTo(first);
    assertThat(log).as("the archive is made again").content().contains(shared);

    damageArchive(cache, bytes -> Arrays.copyOf(Arrays.copyOf(bytes, 100_000), bytes.length));
    assertThat(Run.of(logged, launcher, "score", photo)).as("a zeroed archive").isEqualTo(first);
    logged.put("FOVEA_CACHE", log.resolve("under a file").toString());
    assertThat(Run.of(logged, launcher, "score", photo)).as("no cache").isEqualTo(first);
  }

  /** Java 17 takes no archived class from a jar whose path must be escaped in a URL. */
  @Test
  void underASpaceTheArchiveStillGivesJavasOwnClasses(@TempDir Path cache) throws IOException {
    secondRunShares("java.lang.Object", home.resolve("bin/fovea"), cache);
  }

  @Test
  void itsNoticesNameEveryLibrary() throws IOException {
    String notices = Files.readString(home.resolve("THIRD-PARTY-NOTICES.md"));
    assertThat(
            Stream.of(home.resolve("lib").toFile().list())
                .filter(name -> name.endsWith(".jar"))
                .map(name -> name.replaceFirst("(-\\d.*)?\\.jar", "")))
        .filteredOn(name -> !name.matches("fovea|api|kernels|media|models|engine|bench|server"))
        .isNotEmpty()
        .allMatch(name -> notices.contains("`" + name + "`"));
  }

  @Test
  void itsCompletionKnowsTheCommandsAndTheirFlags() throws IOException {
    String script =
        "source \"$0\"; COMP_WORDS=(fovea screen --fr); COMP_CWORD=2; COMP_LINE='fovea screen --fr'; _complete_fovea; echo \"${COMPREPLY[@]}\"";
    assertThat(
            Run.checked(
                TestData.program("bash"), "-c", script, home.resolve("completion/fovea.bash")))
        .isEqualTo("--frames\n");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theReadmesJavaExampleRunsWithAndWithoutTheVectorFlag(boolean vectors) throws IOException {
    Matcher example =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Files.readString(home.resolve("README.md")));
    assertThat(example.find()).isTrue();
    Run run =
        Run.of(
            environment,
            Path.of(System.getProperty("java.home"), "bin", "java"),
            vectors ? List.of("--add-modules=jdk.incubator.vector") : List.of(),
            "-cp",
            home.resolve("lib") + "/*",
            Files.writeString(
                Files.createTempDirectory(folder, "source").resolve("Example.java"),
                example.group(1)),
            home.resolve("samples/1-sharp.png"));
    assertThat(run.out()).as(run.err()).matches("58\\.9\\d*\n");
    assertThat(
            run.err().lines().filter(line -> line.contains("--add-modules jdk.incubator.vector")))
        .hasSize(vectors ? 0 : 1);
  }
}
