package org.fovea.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import org.fovea.testkit.Run;
import org.fovea.testkit.StandInDriver;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The two builds have the same classes, so Maven may take one's files for the other's. */
@Tag("gpu")
class CudaPackagingTest {
  @TempDir private Path copy;

  @Test
  void theGpuBuildFindsCudaAfterACpuBuild() throws IOException {
    Map<String, String> standIn =
        Map.of("LD_LIBRARY_PATH", StandInDriver.library().getParent().toString());
    // With the compiled classes, so that only the packaging runs.
    Run.checked(
        TestData.program("sh"),
        "-c",
        "cd \"$0\" && tar -c .mvn pom.xml */pom.xml cli/src/dist samples */target/classes | tar -x -C \"$1\"",
        TestData.project(""),
        copy);
    Path launcher = copy.resolve("cli/target/launcher");

    build(List.of());
    assertThat(Run.of(standIn, launcher.resolve("bin/fovea"), "devices").out())
        .contains("this build lacks the CUDA libraries");

    build(List.of("-Pcuda"));
    Run run = Run.of(standIn, launcher.resolve("bin/fovea"), "devices", "--backend", "cuda");
    assertThat(run.out()).as(run.err()).contains("GPU 0", "GPU 1");
    try (JarFile jar = new JarFile(launcher.resolve("lib/fovea.jar").toFile())) {
      assertThat(jar.getManifest().getMainAttributes().getValue("Class-Path").split(" "))
          .filteredOn(name -> name.startsWith("onnxruntime"))
          .singleElement()
          .matches(name -> name.startsWith("onnxruntime_gpu"));
    }
  }

  private void build(List<String> profile) throws IOException {
    Run run =
        Run.of(
            Map.of("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"),
            TestData.program("mvn"),
            List.of("-B", "-q", "-f", copy, "-Dquick", "-Dmaven.main.skip", "-Dmaven.test.skip"),
            profile,
            List.of("-pl", "cli", "-am", "package"));
    assertThat(run.exitCode()).as(run.out()).isZero();
  }
}
