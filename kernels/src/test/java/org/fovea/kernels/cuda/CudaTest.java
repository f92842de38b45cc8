package org.fovea.kernels.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.lifecycle.AfterContainer;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendContract;
import org.fovea.kernels.Binning;
import org.fovea.kernels.CudaOptions;
import org.fovea.kernels.DeviceMemoryException;
import org.fovea.kernels.KernelProbe;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Pending;
import org.fovea.kernels.Plane;
import org.fovea.kernels.Scene;
import org.fovea.kernels.TestPicture;
import org.fovea.kernels.selection.Backends;
import org.fovea.testkit.Run;
import org.fovea.testkit.StandInDriver;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The unchanged host code, bindings and NVRTC, on the stand-in driver. */
@org.junit.jupiter.api.Tag("gpu")
@net.jqwik.api.Tag("gpu")
class CudaTest extends BackendContract {
  private static final Path CACHE = TestData.project("target/test-cache/cuda");
  private static Backend cuda;

  private static Backend open(long budget, Integer... devices) {
    StandInDriver.load();
    return Backends.cuda(new CudaOptions(List.of(devices), budget, CACHE));
  }

  /** A context that is held would keep what other tests do to its device. */
  @AfterAll
  @AfterContainer
  static void release() {
    if (cuda != null) {
      cuda.close();
      cuda = null;
    }
  }

  @Override
  protected Backend backend() {
    if (cuda == null) {
      cuda = open(0);
    }
    return cuda;
  }

  @Test
  void threadsShareBothDevicesAndGetTheSameBits() {
    TestPicture picture = TestPicture.leaves(50, 44, 1);
    assertThat(backend().units()).hasSize(2);
    for (KernelProbe probe : KernelProbe.of(backend())) {
      double[] expected = probe.run(backend(), picture);
      assertThat(IntStream.range(0, 4).parallel().mapToObj(i -> probe.run(backend(), picture)))
          .allSatisfy(found -> assertThat(found).isEqualTo(expected));
    }
  }

  /** The pool rounds most blocks up, and the driver cannot see an overrun into that slack. */
  @Test
  void kernelsStayInsideBlocksThatHaveNoSlack() {
    long bytes = 48 * 20 * Float.BYTES;
    assertThat(MemoryPool.rounded(bytes)).isEqualTo(bytes);
    agrees(TestPicture.leaves(48, 20, 1));
    agrees(TestPicture.leaves(20, 48, 1));
  }

  @Test
  void picturesLargerThanTheStagingBufferGoInPieces() {
    TestPicture picture = Scene.NOISE.picture(2000, 1300, 1);
    assertThat(KernelProbe.GRAY.run(backend(), picture))
        .isEqualTo(KernelProbe.GRAY.run(Backends.reference(), picture));
  }

  @Test
  void resultsBeyondTheSharedBlockArriveInTheSameWait() {
    TestPicture picture = TestPicture.leaves(20, 20, 1);
    try (Kernels kernels = backend().open()) {
      Plane gray = kernels.gray(kernels.upload(picture.pixels(), 20, 20));
      List<Pending<int[]>> counts =
          Stream.generate(() -> kernels.residualHistogram(gray, gray, Binning.NEAREST))
              .limit(40)
              .toList();
      StandInDriver.Traffic traffic =
          StandInDriver.trafficOf(
              () ->
                  assertThat(Pending.all(counts).get()).allMatch(bins -> bins[Binning.ZERO] == 400),
              0,
              1);
      assertThat(traffic.downloads()).isGreaterThan(1);
      assertThat(traffic.waits()).isOne();
    }
  }

  @Test
  void theBudgetRefusesWhatCannotFitAndMakesRoomForWhatCan() {
    try (Backend small = open(200_000, 1)) {
      assertThatThrownBy(() -> KernelProbe.MSCN.run(small, TestPicture.leaves(200, 200, 1)))
          .isInstanceOf(DeviceMemoryException.class);
      for (int side = 60; side < 120; side += 12) {
        assertThat(KernelProbe.MSCN.run(small, TestPicture.leaves(side, side, 1)))
            .hasSize(side * side);
      }
    }
  }

  @Test
  void aMissingDeviceIsNamed() {
    assertThatThrownBy(() -> open(0, 0, 7)).hasMessageContaining("there is no GPU 7");
  }

  @Test
  void theCacheIsUsedAndMendsItself(@TempDir Path folder) throws IOException {
    backend();
    KernelCache cache = new KernelCache(folder);
    byte[] image = cache.image("colour.cu", 86);
    Path entry = folder.resolve(folder.toFile().list()[0]);
    Files.setLastModifiedTime(entry, FileTime.fromMillis(0));
    assertThat(cache.image("colour.cu", 86)).isEqualTo(image);
    assertThat(Files.getLastModifiedTime(entry).toMillis()).isZero();
    Files.write(entry, Arrays.copyOf(Files.readAllBytes(entry), 100));
    assertThat(cache.image("colour.cu", 86)).isEqualTo(image);
  }

  @ParameterizedTest
  @ValueSource(ints = {75, 80, 86, 89, 90, 120})
  void everySourceCompilesOnItsOwnAndSpillsNothing(int architecture, @TempDir Path folder)
      throws IOException {
    backend();
    assertThat(StandInDriver.kernelSources())
        .extracting(source -> source.getFileName().toString())
        .containsExactlyInAnyOrderElementsOf(Kernel.files());
    for (String file : Kernel.files()) {
      assertThat(new KernelCache(CACHE).image(file, architecture)).startsWith(0x7F, 'E', 'L', 'F');
    }
    String nvcc = TestData.program("nvcc");
    for (Path source : StandInDriver.kernelSources()) {
      Run run =
          Run.of(
              Map.of(),
              nvcc,
              "-arch=sm_" + architecture,
              "-cubin",
              "-Xptxas=-v",
              "-Werror=all-warnings",
              source,
              "-o",
              folder.resolve("out"));
      assertThat(run.exitCode()).as(run.err()).isZero();
      assertThat((run.out() + run.err()).lines().filter(line -> line.contains("spill")))
          .as("%s", source)
          .isNotEmpty()
          .allMatch(
              line ->
                  line.strip()
                      .equals("0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads"));
    }
  }

  @Test
  void aGpuNewerThanTheCompilerGetsPtx() {
    backend();
    assertThat(new String(Nvrtc.compile("colour.cu", 990), UTF_8))
        .contains(".target sm_12", ".entry gray")
        .endsWith("\0");
  }
}
