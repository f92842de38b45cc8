package org.fovea.kernels.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.CudaOptions;
import org.fovea.kernels.KernelProbe;
import org.fovea.kernels.TestPicture;
import org.fovea.kernels.selection.Backends;
import org.fovea.testkit.Run;
import org.fovea.testkit.StandInDriver;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stand-in runs one thread at a time, so it must find by itself what would race on a GPU. */
@Tag("gpu")
class StandInTest {
  /** Runs the kernels that add atomically, each in a context of its own, as a fault spoils one. */
  public static void main(String[] cache) {
    for (KernelProbe probe :
        List.of(KernelProbe.RESIDUALS, KernelProbe.NEIGHBOURS, KernelProbe.SHARPNESS)) {
      try (Backend cuda = Backends.cuda(new CudaOptions(List.of(0), 0, Path.of(cache[0])))) {
        probe.run(cuda, TestPicture.leaves(440, 330, 1));
      } catch (BackendException e) {
        System.out.println(probe);
      }
    }
  }

  @Test
  void noticesAPlainAdditionInPlaceOfAnAtomicOne(@TempDir Path folder) throws IOException {
    List<Path> planted = new ArrayList<>();
    for (Path source : StandInDriver.kernelSources()) {
      // The histograms' shared bins keep theirs, so that only their totals race.
      String text =
          Files.readString(source)
              .replaceAll("atomicAdd\\(&(?!bins)(.*\\]), (.*)\\);", "$1 += $2;");
      planted.add(Files.writeString(folder.resolve(source.getFileName()), text));
    }
    Run run =
        Run.of(
            Map.of("LD_LIBRARY_PATH", StandInDriver.library(planted).getParent().toString()),
            Run.java(),
            StandInTest.class.getName(),
            TestData.project("target/test-cache/cuda"));
    assertThat(run.out().lines()).containsExactly("RESIDUALS", "NEIGHBOURS", "SHARPNESS");
    assertThat(run.err())
        .contains(
            "residual_histogram: a race on device memory",
            "neighbour_histograms: a race on device memory",
            "rank_counts: a race on device memory");
  }
}
