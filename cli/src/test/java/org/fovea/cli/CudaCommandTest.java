package org.fovea.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fovea.testkit.Golden;
import org.fovea.testkit.Run;
import org.fovea.testkit.StandInDriver;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs of the GPU build in a JVM of their own, with the stand-in driver or with none. */
@Tag("gpu")
class CudaCommandTest {

  @TempDir private Path folder;

  private Run onStandIn(String failure, Object... arguments) throws IOException {
    return onStandIn(Map.of("STANDIN_FAIL", failure), arguments);
  }

  private Run onStandIn(Map<String, String> faults, Object... arguments) throws IOException {
    Map<String, String> environment = new HashMap<>(faults);
    environment.put("LD_LIBRARY_PATH", StandInDriver.library().getParent().toString());
    environment.put("STANDIN_REPORT", folder.resolve("report").toString());
    Run run =
        Run.of(
            environment,
            Cli.process("--add-modules=jdk.incubator.vector"),
            Run.words(arguments),
            "--format",
            "jsonl");
    assertThat(run.err()).doesNotContain("stand-in driver:", "Exception");
    assertThat(folder.resolve("report"))
        .as("launches on each device, and leaks")
        .content()
        .endsWith(" 0\n");
    return run;
  }

  private Path pictures() throws IOException {
    for (int i = 0; i < 8; i++) {
      Cli.picture(folder.resolve("pictures/" + i + ".png"), i, 0);
    }
    return folder.resolve("pictures");
  }

  private static void sameScores(List<JsonNode> rows, Object... arguments) {
    assertThat(Cli.numbers(rows, "score"))
        .zipSatisfy(
            Cli.numbers(
                Cli.rows(0, "score", "--backend", "reference", Run.words(arguments)), "score"),
            (gpu, expected) -> assertThat(gpu).isCloseTo(expected, within(0.05)));
  }

  @Test
  void photographsScoreAsOnTheReferenceAcrossBothDevices() throws IOException {
    Path photos = TestData.external("photos");
    List<Object> arguments = List.of(photos);
    List<JsonNode> rows =
        Cli.parse(onStandIn("", "score", "--backend", "cuda", "--devices", "0,1", arguments).out());
    assertThat(rows).hasSize(20).allMatch(row -> row.get("backend").asText().equals("cuda"));
    assertThat(folder.resolve("report")).content().matches("[1-9]\\d+ [1-9]\\d+ 0\n");
    sameScores(rows, arguments);

    arguments =
        List.of("-m", "bqic,llhs,vnm", photos.resolve("bulb.png"), photos.resolve("grass.png"));
    sameScores(Cli.parse(onStandIn("", "score", "--backend", "cuda", arguments).out()), arguments);
  }

  @ParameterizedTest
  @EnumSource
  void meetsTheGoldenFeatures(Golden.Folder set) throws IOException {
    List<Path> images = set.cases().stream().map(Golden::image).toList();
    List<JsonNode> features =
        Cli.parse(onStandIn("", "features", "-m", "bqic", "--backend", "cuda", images).out());
    List<JsonNode> signatures =
        Cli.parse(onStandIn("", "signature", "--backend", "cuda", images).out());
    for (int i = 0; i < images.size(); i++) {
      for (Map.Entry<String, Double> value : set.cases().get(i).values().entrySet()) {
        JsonNode found =
            value.getKey().startsWith("fsi")
                ? signatures.get(i).get("score")
                : features.get(i).get("features").get(value.getKey());
        assertThat(found.doubleValue())
            .as(value.getKey())
            .isCloseTo(value.getValue(), within(Golden.tolerance(value.getKey())));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "cuMemAlloc:120:2, CUDA_ERROR_OUT_OF_MEMORY",
    "cuLaunchKernel:175:719, CUDA_ERROR_LAUNCH_FAILED",
    "cuStreamSynchronize:43:719, CUDA_ERROR_LAUNCH_FAILED",
    "cuModuleLoadData:3:209, NO_BINARY_FOR_GPU",
    "cuInit:1:100, CUDA_ERROR_NO_DEVICE"
  })
  void autoMovesToTheCpuWithAWarningAndLosesNoRow(String failure, String cause) throws IOException {
    Run run = onStandIn(failure, "score", pictures());
    assertThat(run.exitCode()).isZero();
    assertThat(run.err()).contains("the CPU", cause);
    assertThat(Cli.parse(run.out())).anyMatch(row -> row.get("backend").asText().equals("vector"));
    sameScores(Cli.parse(run.out()), pictures());
  }

  /** NVIDIA's own library finds no card that it can use, and then a batch or a phase fails. */
  @ParameterizedTest
  @CsvSource({
    "STANDIN_REAL_NVJPEG, 1, cuda",
    "STANDIN_FAIL, nvjpegDecodeBatchedInitialize:7:3, cuda-nvjpeg"
  })
  void everyJpegIsScoredWhateverNvJpegDoes(String variable, String value, String backend)
      throws IOException {
    Run run =
        onStandIn(
            Map.of(variable, value),
            "score",
            "--devices",
            0,
            TestData.project("samples/2-noisy.jpg"),
            TestData.project("samples/3-blocky.jpg"));
    assertThat(Cli.parse(run.out()))
        .hasSize(2)
        .allMatch(
            row -> row.get("backend").asText().equals(backend) && row.get("score").isNumber());
    assertThat(run.err().contains("leaves JPEG decoding to the CPU"))
        .isEqualTo(backend.equals("cuda"));
  }

  @Test
  void askingForCudaNeverFallsBack() throws IOException {
    Run lost =
        onStandIn(
            "cuLaunchKernel:185:719", "score", "--backend", "cuda", "--threads", 1, pictures());

    assertThat(lost.exitCode()).isEqualTo(2);
    assertThat(lost.err()).contains("CUDA_ERROR_LAUNCH_FAILED");
    assertThat(Cli.parse(lost.out()))
        .isNotEmpty()
        .allMatch(row -> row.get("backend").asText().equals("cuda"));

    Run tight =
        onStandIn(
            "",
            "score",
            "--backend",
            "cuda",
            "-m",
            "bqic",
            "--device-memory",
            1,
            TestData.project("samples/1-sharp.png"),
            pictures());
    assertThat(Cli.parse(tight.out()))
        .extracting(row -> row.get("status").asText())
        .startsWith("too-large", "ok", "ok");
  }

  @Test
  void autoNeverPrintsTheScoreOfAWrongKernel() throws IOException {
    Path picture = Cli.picture(folder.resolve("a.png"), 1, 0);
    Run run = onStandIn(Map.of("STANDIN_BREAK", "tiles:-1"), "score", picture);
    assertThat(run.err()).contains("scoring on the CPU", "failed its self-check: TILES");
    sameScores(Cli.parse(run.out()), picture);
  }

  /** The stand-in has no cuDNN, as a box with only the driver installed has none. */
  @Test
  void theDeviceCheckGivesErrorsThroughputVersionsAndWhatIsMissing() throws IOException {
    Run run = onStandIn("", "devices", "--check", "--devices", 1, "--cache", withoutBackbone());
    assertThat(run.exitCode()).as(run.out()).isZero();
    List<JsonNode> rows = Cli.parse(run.out());
    assertThat(rows)
        .filteredOn(row -> row.get("detail").asText().contains("sm_75"))
        .extracting(row -> row.get("kernel").asText())
        .contains("gray", "ar", "jpeg", "view", "saliency");
    assertThat(rows)
        .filteredOn(row -> row.get("per_second").doubleValue() > 0)
        .extracting(row -> row.get("backend").asText() + " " + row.get("kernel").asText())
        .contains(
            "onnx-cpu fused-3 at 224x416, batch of 2",
            "cuda-nvjpeg fused at 512x512",
            "vector fused at 512x512");
    assertThat(run.out()).contains("driver for CUDA 12.9, NVRTC 12.9", "ONNX Runtime 1.", "Java ");
    JsonNode libraries = rows.get(rows.size() - 1);
    assertThat(libraries.get("result").asText()).isEqualTo("missing");
    assertThat(libraries.get("detail").asText())
        .contains("cuBLAS (libcublas.so.12)", "cuDNN (libcudnn.so.9)")
        .doesNotContain("cuRAND", "cudart");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cuLaunchKernel:9:719", "cuModuleLoadData:1:209"})
  void theDeviceCheckFailsWithTheDevice(String failure) throws IOException {
    Run run =
        onStandIn(failure, "devices", "--check", "--devices", 1, "--cache", withoutBackbone());
    assertThat(run.out()).contains("FAILED", "CUDA_ERROR_");
    assertThat(run.exitCode()).isEqualTo(1);
  }

  /** Other tests install ResNet-50 into the usual cache, and checking it takes long. */
  private static Path withoutBackbone() {
    return TestData.project("target/test-cache/no-backbone");
  }

  @Test
  void withoutAWorkingGpuAutoSaysWhyAndCudaFails() throws IOException {
    StandInDriver.requireGpuBuild();
    // On a machine that does have a GPU, this hides it.
    Map<String, String> hidden = Map.of("CUDA_VISIBLE_DEVICES", "");
    String cause = "(?s).*(libcuda.so.1|CUDA_ERROR_NO_DEVICE).*";
    Run auto = Run.of(hidden, Cli.process(), "score", pictures());
    assertThat(auto.exitCode()).isZero();
    assertThat(auto.err()).contains("scoring on the CPU").matches(cause);
    assertThat(Run.of(hidden, Cli.process(), "devices").out()).matches(cause);
    Run cuda = Run.of(hidden, Cli.process(), "score", "--backend", "cuda", pictures());
    assertThat(cuda.exitCode()).isEqualTo(2);
    assertThat(cuda.err()).matches(cause);
    Run check = Run.of(hidden, Cli.process(), "devices", "--check", "--backend", "cuda");
    assertThat(check.exitCode()).isEqualTo(2);
    assertThat(check.err()).matches(cause);
  }

  /** The stand-in has no cuDNN, as a box with only the driver installed has none. */
  @Test
  void whenOnnxRuntimeCannotUseTheGpuAutoSaysWhyAndCudaFails() throws IOException {
    StandInDriver.requireGpuBuild();
    assertThat(
            Cli.run("models", "install", "resnet50", "--from", TestData.resNetPackage()).exitCode())
        .isZero();
    Path picture = Cli.picture(folder.resolve("a.png"), 1, 0);
    Run auto = onStandIn("", "score", "-m", "dense", picture);
    assertThat(auto.out()).contains("\"ok\"", "onnx-cpu");
    assertThat(auto.err()).contains("ONNX Runtime runs on the CPU", "onnx-cuda");
    Run cuda = onStandIn("", "score", "-m", "dense", "--backend", "cuda", picture);
    assertThat(cuda.exitCode()).isEqualTo(2);
    assertThat(cuda.err()).contains("the cuda back end cannot run", "onnx-cuda");
  }
}
