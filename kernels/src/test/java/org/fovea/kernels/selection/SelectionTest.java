package org.fovea.kernels.selection;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.Strips;
import org.fovea.kernels.cpu.ArLoops;
import org.fovea.kernels.cpu.CpuBackend;
import org.fovea.kernels.cpu.Loops;
import org.fovea.kernels.cpu.PairLoops;
import org.fovea.kernels.cpu.RowLoops;
import org.fovea.kernels.cpu.SparseLoops;
import org.fovea.kernels.cpu.StatisticLoops;
import org.fovea.kernels.vector.VectorProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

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

  static Stream<Method> everyLoop() {
    return Arrays.stream(Loops.class.getRecordComponents())
        .flatMap(group -> Arrays.stream(group.getType().getMethods()))
        .filter(method -> !Modifier.isStatic(method.getModifiers()));
  }

  @ParameterizedTest
  @MethodSource("everyLoop")
  void aLoopThatDoesNothingFailsTheSelfCheckAndIsNeverUsed(Method idle) {
    Loops scalar = Loops.SCALAR;
    Loops broken =
        new Loops(
            without(idle, RowLoops.class, scalar.rows()),
            without(idle, PairLoops.class, scalar.pairs()),
            without(idle, StatisticLoops.class, scalar.statistics()),
            without(idle, ArLoops.class, scalar.ar()),
            without(idle, SparseLoops.class, scalar.sparse()));
    LateVectors loops =
        new LateVectors(
            () -> {
              SelfCheck.require(
                  new CpuBackend(() -> "broken", "", pixels -> broken, Strips.SERIAL));
              return broken;
            },
            warnings::add);
    assertThat(loops.apply(Integer.MAX_VALUE)).isSameAs(scalar);
    assertThat(loops.name()).isEqualTo("scalar");
    assertThat(warnings).singleElement().asString().contains("failed its self-check");
  }

  private static <T> T without(Method idle, Class<T> group, T loops) {
    Class<?> type = idle.getReturnType();
    Object nothing = type == void.class ? null : Array.get(Array.newInstance(type, 1), 0);
    return group.cast(
        Proxy.newProxyInstance(
            group.getClassLoader(),
            new Class<?>[] {group},
            (proxy, method, arguments) ->
                method.equals(idle) ? nothing : method.invoke(loops, arguments)));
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
