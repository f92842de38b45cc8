package org.fovea.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fovea.kernels.cpu.ArLoops;
import org.fovea.kernels.cpu.CpuBackend;
import org.fovea.kernels.cpu.Loops;
import org.fovea.kernels.vector.VectorProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SelectionTest {
  private final List<BackendException> warnings = new ArrayList<>();

  @Test
  void vectorsTakeOverOnceThereIsEnoughWork() {
    Loops vectors = new VectorProvider().loops();
    LateVectors loops = new LateVectors(() -> vectors, warnings::add);
    assertThat(loops.apply((int) LateVectors.SCALAR_PIXELS)).isSameAs(Loops.SCALAR);
    assertThat(loops.apply(1)).isSameAs(vectors);
    assertThat(loops.name()).isEqualTo("vector");
  }

  @Test
  void loopsThatFailTheSelfCheckAreNeverUsed() {
    Loops scalar = Loops.SCALAR;
    ArLoops idle =
        (ArLoops)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ArLoops.class},
                (proxy, method, arguments) -> false);
    Loops broken = new Loops(scalar.rows(), scalar.statistics(), idle, scalar.sparse());
    LateVectors loops =
        new LateVectors(
            () -> {
              SelfCheck.passed(new CpuBackend(() -> "broken", "", pixels -> broken, Strips.SERIAL));
              return broken;
            },
            warnings::add);
    assertThat(loops.apply(Integer.MAX_VALUE)).isSameAs(scalar);
    assertThat(loops.name()).isEqualTo("scalar");
    assertThat(warnings).singleElement().asString().contains("failed its self-check: AR");
  }

  @Test
  void onlyAnX86WithoutFmaIsTakenToLackIt(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("cpuinfo");
    assertThat(Backends.lacksFma(file)).isFalse();
    assertThat(Backends.lacksFma(Files.writeString(file, "Features\t: fp asimd\n"))).isFalse();
    assertThat(Backends.lacksFma(Files.writeString(file, "flags\t: fpu sse2 fma avx2\n")))
        .isFalse();
    assertThat(Backends.lacksFma(Files.writeString(file, "flags\t: fpu sse2\n"))).isTrue();
  }
}
