package org.fovea.kernels.cuda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.fovea.kernels.Backend;
import org.fovea.kernels.CudaOptions;
import org.fovea.kernels.KernelProbe;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Pending;
import org.fovea.kernels.Raster;
import org.fovea.kernels.TestPicture;
import org.fovea.kernels.selection.Backends;
import org.fovea.testkit.StandInDriver;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What goes wrong with one of two stand-in devices must not touch the other. */
@Tag("gpu")
class SeveralGpusTest {
  private static final Path CACHE = TestData.project("target/test-cache/cuda");

  private static CudaOptions options(Integer... devices) {
    return new CudaOptions(List.of(devices), 0, CACHE);
  }

  @BeforeEach
  void load() {
    StandInDriver.load();
  }

  @AfterEach
  void leavesNothingBehind() {
    StandInDriver.mend();
    assertThat(StandInDriver.leaks()).isZero();
  }

  /** The others belong to steps that the engine checks. */
  @ParameterizedTest
  @EnumSource(to = "SHARPEST")
  void theSelfCheckFindsEveryWrongKernel(Kernel kernel) {
    StandInDriver.breakKernel(0, kernel.symbol());
    assertThatThrownBy(() -> Backends.checkedCuda(options(0)))
        .hasMessageContaining("failed its self-check");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aGpuThatFailsTheCheckIsLeftOutAlone(int wrong) {
    StandInDriver.breakKernel(wrong, "tiles");
    try (CudaBackend cuda = Backends.checkedCuda(options(0, 1))) {
      assertThat(cuda.cards()).extracting(CudaBackend.Card::ordinal).containsExactly(1 - wrong);
      assertThat(cuda.refusals()).singleElement().asString().contains("GPU " + wrong, "TILES");
    }
  }

  /** ONNX Runtime does this to a thread in the middle of a picture. */
  @Test
  void aThreadMovedToTheOtherGpuStillLaunchesOnItsOwn() {
    TestPicture picture = TestPicture.leaves(40, 30, 1);
    try (CudaBackend cuda = Backends.cuda(options())) {
      Backend first = cuda.units().get(0);
      double[] expected = KernelProbe.MOMENTS.run(first, picture);
      try (Kernels kernels = first.open()) {
        StandInDriver.setDevice(1);
        Raster raster = kernels.upload(picture.pixels(), 40, 30);
        StandInDriver.setDevice(1);
        Pending<Moments> moments = kernels.moments(kernels.mscn(kernels.gray(raster)));
        StandInDriver.setDevice(1);
        assertThat(moments.get().meanSquare()).isEqualTo(expected[1]);
        kernels.gray(raster);
        StandInDriver.setDevice(1);
      }
      assertThat(((Gpu) first).failure()).isEmpty();
    }
  }
}
