package org.fovea.kernels.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendContract;
import org.fovea.kernels.Binning;
import org.fovea.kernels.FixedGray;
import org.fovea.kernels.KernelProbe;
import org.fovea.kernels.Scene;
import org.fovea.kernels.Strips;
import org.fovea.kernels.TestPicture;
import org.fovea.kernels.cpu.CpuBackend;
import org.fovea.kernels.cpu.Loops;
import org.fovea.kernels.selection.Backends;
import org.junit.jupiter.api.Test;

class VectorTest extends BackendContract {
  private static final Backend VECTOR = Backends.vector(Strips.SERIAL);

  @Override
  protected Backend backend() {
    return VECTOR;
  }

  @Test
  void runsAtTheWidthAskedFor() {
    assertThat(VECTOR.device()).contains(System.getProperty("fovea.vectorBits", "") + "-bit");
  }

  @Property(tries = 15, seed = "3")
  void equalsTheScalarLoopsToTheBitOnAnyThreads(
      @ForAll Scene scene,
      @ForAll @IntRange(min = 41, max = 210) int width,
      @ForAll @IntRange(min = 41, max = 80) int height,
      @ForAll long seed) {
    Backend scalar =
        CpuBackend.scalar(
            (count, strip) ->
                IntStream.range(0, count).parallel().forEach(i -> strip.accept(count - 1 - i)));
    TestPicture picture = scene.picture(width, height, seed);
    for (KernelProbe probe : KernelProbe.values()) {
      assertThat(probe.run(VECTOR, picture))
          .as("%s", probe)
          .containsExactly(probe.run(scalar, picture), within(0.0));
    }
  }

  @Test
  void residualsAtTheEdgesOfBinsFallAsDefined() {
    float slack = Binning.FLOOR_SLACK;
    float[] residuals = new float[8 * Loops.MAX_LANES];
    int count = 0;
    for (float whole : new float[] {-300, -255, -3, -2, -1, 0, 1, 2, 254, 255}) {
      for (float edge : new float[] {whole, whole + 0.5f, whole - slack}) {
        residuals[count++] = Math.nextDown(edge);
        residuals[count++] = edge;
        residuals[count++] = Math.nextUp(edge);
      }
    }
    for (Binning binning : Binning.values()) {
      int[] bins = new int[residuals.length];
      new VectorStatisticLoops()
          .residualBins(residuals, new float[bins.length], 0, binning, bins, bins.length);
      assertThat(bins)
          .isEqualTo(
              IntStream.range(0, bins.length).map(i -> binning.index(residuals[i])).toArray());
    }
  }

  @Test
  void grayIsExactForColoursAcrossTheCube() {
    int[] colours = IntStream.range(0, 1 << 20).map(i -> i * 0x9E3779B1).toArray();
    assertThat(KernelProbe.GRAY.run(VECTOR, new TestPicture(colours, 1 << 10, 1 << 10)))
        .isEqualTo(Arrays.stream(colours).mapToDouble(FixedGray::of).toArray());
  }
}
