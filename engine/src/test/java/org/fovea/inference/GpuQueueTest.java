package org.fovea.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.fovea.FoveaException;
import org.fovea.inference.LoadedNetwork.Role;
import org.fovea.models.ModelException;
import org.fovea.models.onnx.ExecutionProvider;
import org.fovea.models.onnx.Patch;
import org.fovea.models.onnx.PixelGraph;
import org.fovea.models.onnx.PlainJava;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Batching and failure, with a network that gives back its patch's first byte. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class GpuQueueTest {
  private static final int SIDE = 8;
  private static final long PLENTY = 8L << 30;
  private static final PlainJava ECHO = onnx -> patch -> new float[] {patch.rgb()[0]};

  private final FakeRuntime runtime = new FakeRuntime(ECHO.asLoader());
  private final LoadedNetwork network = network(Role.BACKBONE);
  private final AtomicLong clock = new AtomicLong();

  private LoadedNetwork network(Role role) {
    return new LoadedNetwork(
        runtime,
        new PixelGraph("echo", () -> new byte[0], Optional.empty(), SIDE, SIDE, true, false),
        role,
        false);
  }

  private static List<GpuSessions.Gpu> gpus(int count, long budget) {
    return IntStream.range(0, count).mapToObj(i -> new GpuSessions.Gpu(i, budget)).toList();
  }

  private GpuQueue queue(int gpus) {
    return new GpuQueue(runtime, gpus(gpus, PLENTY), clock::get);
  }

  private Router router(boolean gpusOnly) {
    return new Router(
        runtime, gpus(1, PLENTY), gpusOnly, (which, patches) -> which.run(patches, 1));
  }

  private static Patch patch(int value, int width) {
    byte[] rgb = new byte[3 * width * SIDE];
    Arrays.fill(rgb, (byte) value);
    return new Patch(rgb, width, SIDE);
  }

  private static List<Patch> patches(int count) {
    return IntStream.range(0, count).mapToObj(i -> patch(i, SIDE)).toList();
  }

  private static void eachHasItsOwn(List<CompletableFuture<float[][]>> results) {
    for (int i = 0; i < results.size(); i++) {
      assertThat(results.get(i).join()[0]).containsExactly(i);
    }
  }

  private static ModelException lost() {
    return new ModelException("CUDA failure 719");
  }

  @Test
  void aLonePatchWaitsForNoOther() {
    // The clock stands still, so a queue that waited for any time at all would never answer.
    try (GpuQueue queue = queue(1)) {
      eachHasItsOwn(queue.submit(network, patches(1)));
    }
    assertThat(runtime.done)
        .as("the self-check, and the patch")
        .extracting(FakeRuntime.Done::size)
        .containsExactly(1, 1);
    assertThat(runtime.open).isEmpty();
  }

  @Test
  void whatComesWhileAGpuIsBusyIsBatchedInFixedShapes() {
    CompletableFuture<Void> busy = new CompletableFuture<>();
    CompletableFuture<Void> go = new CompletableFuture<>();
    runtime.beforeRun =
        batch -> {
          assertThat(batch.patches())
              .extracting(Patch::width)
              .containsOnly(batch.patches().get(0).width());
          busy.complete(null);
          go.join();
        };
    try (GpuQueue queue = queue(1)) {
      List<CompletableFuture<float[][]>> results =
          new ArrayList<>(queue.submit(network, patches(1)));
      busy.join();
      for (int picture = 1; picture <= 20; picture++) {
        results.addAll(queue.submit(network, List.of(patch(picture, picture == 5 ? 11 : SIDE))));
      }
      go.complete(null);
      eachHasItsOwn(results);
    }
    // Each shape is checked before its first run. The odd patch goes alone, and three fill a four.
    assertThat(runtime.done)
        .extracting(FakeRuntime.Done::size)
        .containsExactly(1, 1, 16, 16, 1, 1, 4, 4);
  }

  @Test
  void eachGpuHasOneRunAtATimeAndBothWork() {
    Phaser bothAtWork = new Phaser(2);
    AtomicInteger[] running = {new AtomicInteger(), new AtomicInteger()};
    AtomicInteger most = new AtomicInteger();
    runtime.beforeRun =
        batch -> {
          most.accumulateAndGet(running[batch.device()].incrementAndGet(), Math::max);
          bothAtWork.arriveAndAwaitAdvance();
          bothAtWork.forceTermination();
          running[batch.device()].decrementAndGet();
        };
    try (GpuQueue queue = queue(2)) {
      eachHasItsOwn(queue.submit(network, patches(100)));
    }
    assertThat(most).hasValue(1);
    assertThat(runtime.done).extracting(FakeRuntime.Done::device).contains(0, 1);
  }

  @ParameterizedTest
  @ValueSource(longs = {100, 500, 900, 1300, 4000})
  void theSessionsLimitsStayWithinTheBudget(long megabytes) {
    LoadedNetwork other = network(Role.SHIPPED);
    try (GpuQueue queue = new GpuQueue(runtime, gpus(1, megabytes << 20), clock::get)) {
      for (int count : new int[] {16, 4, 1}) {
        for (LoadedNetwork which : List.of(network, other)) {
          eachHasItsOwn(queue.submit(which, patches(count)));
          assertThat(runtime.open).allMatch(session -> session.memoryLimit() > 1 << 20);
          assertThat(runtime.open.stream().mapToLong(ExecutionProvider.Cuda::memoryLimit).sum())
              .isBetween(1L, megabytes << 20);
        }
      }
    }
  }

  @Test
  void aBatchThatDoesNotFitIsSplitAndNotTriedAgain() {
    AtomicInteger refused = new AtomicInteger();
    runtime.beforeRun =
        batch -> {
          if (batch.patches().size() == 64) {
            refused.incrementAndGet();
            throw new ModelException("Available memory of 5 is smaller than requested bytes of 9");
          }
        };
    try (GpuQueue queue = queue(1)) {
      eachHasItsOwn(queue.submit(network, patches(64)));
    }
    assertThat(refused).hasValue(1);
  }

  @Test
  void aPassingErrorLeavesTheNetworkOnItsGpu() {
    AtomicInteger calls = new AtomicInteger();
    runtime.beforeRun =
        batch -> {
          if (calls.incrementAndGet() % 5 == 0) {
            throw lost();
          }
        };
    try (Router router = router(false)) {
      for (int picture = 0; picture < 20; picture++) {
        assertThat(router.submit(network, patches(1)).get().provider()).isEqualTo("onnx-cuda");
      }
    }
  }

  @Test
  void aGpuThatKeepsFailingRestsAndIsTriedAgain() {
    runtime.beforeRun =
        batch -> {
          throw lost();
        };
    try (GpuQueue queue = queue(1)) {
      for (int picture = 0; picture < Health.ERRORS_BEFORE_REST; picture++) {
        assertThatThrownBy(queue.submit(network, patches(1)).get(0)::join)
            .hasMessageContaining("719");
      }
      runtime.beforeRun = batch -> {};
      assertThat(queue.submit(network, patches(1)).get(0)).isCompletedExceptionally();
      clock.addAndGet(Health.FIRST_REST.toNanos());
      eachHasItsOwn(queue.submit(network, patches(3)));
    }
  }

  @Test
  void aWrongGpuGivesNoResultAndTheOtherGoesOn() {
    runtime.isWrong = device -> device == 0;
    try (GpuQueue alone = queue(1)) {
      assertThatThrownBy(alone.submit(network, patches(4)).get(0)::join)
          .hasMessageContaining("echo failed its self-check on GPU 0");
      runtime.isWrong = device -> false;
      clock.addAndGet(Long.MAX_VALUE / 4);
      assertThat(alone.submit(network, patches(1)).get(0)).isCompletedExceptionally();
    }
    runtime.isWrong = device -> device == 0;
    try (GpuQueue both = queue(2)) {
      eachHasItsOwn(both.submit(network, patches(100)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void losingEitherGpuAtAnyRunLosesNoPatch(int device) {
    for (int last = 0; last < 8; last++) {
      AtomicInteger left = new AtomicInteger(last);
      runtime.beforeRun =
          batch -> {
            if (batch.device() == device && left.getAndDecrement() <= 0) {
              throw lost();
            }
          };
      try (GpuQueue queue = queue(2)) {
        while (left.get() >= 0) {
          eachHasItsOwn(queue.submit(network, patches(53)));
        }
      }
    }
  }

  @Test
  void theCpuTakesWhatNoGpuCanUnlessCudaWasAskedForABackbone() {
    runtime.beforeRun =
        batch -> {
          throw lost();
        };
    for (int round = 0; round < 2; round++) {
      try (Router auto = router(false);
          Router cuda = router(true)) {
        Router.Outcome outcome = auto.submit(network, patches(3)).get();
        assertThat(outcome.provider()).isEqualTo("onnx-cpu");
        assertThat(outcome.outputs())
            .extracting(outputs -> outputs[0][0])
            .containsExactly(0f, 1f, 2f);
        assertThat(cuda.submit(network(Role.SHIPPED), patches(1)).get().provider())
            .isEqualTo("onnx-cpu");
        assertThatThrownBy(() -> cuda.submit(network, patches(1)).get())
            .isInstanceOf(FoveaException.class)
            .hasMessageContaining(runtime.cudaObstacle.orElse("719"));
      }
      runtime.cudaObstacle = Optional.of("no cuDNN");
    }
  }
}
