package org.fovea;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.fovea.testkit.Footage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The engine inside a program that shares it between callers who misbehave. It has one worker, so
 * that holding it stops everything. The time limit only turns a hang into a failure.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EmbeddingTest {
  private static final Model MODEL = Model.shipped(Metric.BQIC);
  private static final Source PICTURE = Source.of("picture", Fixtures.leaves(64, 64, 1));
  private static final Source CLIP =
      Source.of("clip", new Footage().then(Footage.Shot.MOVING, 0.12).toBytes());
  private static final FsiOptions FSI =
      new FsiOptions(Predictor.AR, 6, FsiOptions.Saliency.NONE, 1);

  /** Each of the engine's calls that takes a consumer, on inputs that reach it several times. */
  enum Call {
    SCORE,
    FEATURES,
    SIGNATURE,
    SCREEN,
    SIGN_VIDEO,
    COMPARE_VIDEO;

    void make(Engine engine, Runnable consumer) {
      List<Source> pictures = Collections.nCopies(3, PICTURE);
      switch (this) {
        case SCORE -> engine.scoreAll(pictures, List.of(MODEL), result -> consumer.run());
        case FEATURES -> engine.featuresAll(pictures, MODEL, result -> consumer.run());
        case SIGNATURE -> engine.signatureAll(pictures, FSI, result -> consumer.run());
        case SCREEN -> engine.screen(CLIP, MODEL, ScreenOptions.defaults(), f -> consumer.run());
        case SIGN_VIDEO -> engine.signVideo(CLIP, FSI, line -> consumer.run());
        case COMPARE_VIDEO ->
            engine.compareVideo(CLIP, engine.signVideo(CLIP, FSI).orThrow(), f -> consumer.run());
      }
    }
  }

  private final Engine engine = Engine.open(EngineOptions.defaults().withThreads(1));
  private final ExecutorService callers = Executors.newCachedThreadPool();
  private final CountDownLatch blocked = new CountDownLatch(1);
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  @AfterEach
  void stop() {
    released.complete(null);
    callers.shutdownNow();
    engine.close();
  }

  private void block() {
    blocked.countDown();
    released.join();
  }

  private void assertScoresABatch() {
    List<Status> statuses = new ArrayList<>();
    engine.scoreAll(List.of(PICTURE, PICTURE), List.of(MODEL), r -> statuses.add(r.status()));
    assertThat(statuses).containsExactly(Status.OK, Status.OK);
  }

  /** As Kotlin and Scala do. */
  @SuppressWarnings("unchecked")
  private static <E extends Throwable> void throwUndeclared(Throwable thrown) throws E {
    throw (E) thrown;
  }

  @ParameterizedTest
  @EnumSource
  void aBlockedConsumerStallsNoOtherCall(Call call) throws Exception {
    Future<?> stalled = callers.submit(() -> call.make(engine, this::block));
    blocked.await();
    assertScoresABatch();
    assertThat(stalled).isNotDone();
    released.complete(null);
    stalled.get();
  }

  @ParameterizedTest
  @EnumSource
  void aConsumerMayCallTheEngine(Call call) {
    AtomicInteger calls = new AtomicInteger();
    call.make(
        engine,
        () -> {
          assertScoresABatch();
          assertThat(engine.score(PICTURE, MODEL).status()).isEqualTo(Status.OK);
          calls.incrementAndGet();
        });
    assertThat(calls).hasValueGreaterThanOrEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource
  void whatAConsumerThrowsEndsItsOwnCallOnly(Call call) {
    for (Throwable thrown : List.of(new IOException("disk full"), new StackOverflowError())) {
      AtomicInteger calls = new AtomicInteger();
      Runnable failing =
          () -> {
            calls.incrementAndGet();
            throwUndeclared(thrown);
          };
      assertThatThrownBy(() -> call.make(engine, failing)).isSameAs(thrown);
      assertThat(calls).hasValue(1);
    }
    assertScoresABatch();
  }

  @Test
  void aStalledStreamStallsNoOtherBatchAndAnInterruptionEndsItsOwn() throws Exception {
    InputStream stalled =
        new InputStream() {
          @Override
          public int read() throws IOException {
            blocked.countDown();
            try {
              new CountDownLatch(1).await();
              return -1;
            } catch (InterruptedException e) {
              throw new InterruptedIOException();
            }
          }
        };
    CompletableFuture<Thread> caller = new CompletableFuture<>();
    Future<Boolean> stillInterrupted =
        callers.submit(
            () -> {
              caller.complete(Thread.currentThread());
              List<Source> sources = List.of(Source.of("upload", stalled));
              assertThatThrownBy(() -> engine.scoreAll(sources, List.of(MODEL), result -> {}))
                  .isInstanceOf(CancellationException.class);
              return Thread.interrupted();
            });
    blocked.await();
    assertScoresABatch();
    caller.get().interrupt();
    assertThat(stillInterrupted.get()).isTrue();
    assertScoresABatch();
  }

  @Test
  void whatABatchsSourcesThrowComesAfterTheResultsBeforeIt() {
    RuntimeException thrown = new IllegalStateException("the database is gone");
    Iterable<Source> failing =
        () ->
            Stream.iterate(0, i -> i + 1)
                .map(
                    i -> {
                      if (i == 2) {
                        throw thrown;
                      }
                      return PICTURE;
                    })
                .iterator();
    List<Result<Double>> results = new ArrayList<>();
    assertThatThrownBy(() -> engine.scoreAll(failing, List.of(MODEL), results::add))
        .isSameAs(thrown);
    assertThat(results).hasSize(2);
  }

  @Test
  void closeReturnsUnderSteadyLoad() throws Exception {
    CountDownLatch working = new CountDownLatch(3);
    List<Future<?>> load = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      load.add(
          callers.submit(
              () -> {
                engine.score(PICTURE, MODEL).orThrow();
                working.countDown();
                while (true) {
                  engine.score(PICTURE, MODEL).orThrow();
                }
              }));
    }
    working.await();
    engine.close();
    assertThat(load)
        .allSatisfy(
            caller -> assertThatThrownBy(caller::get).hasRootCauseMessage("the engine is closed"));
  }

  @Test
  void closeReturnsUnderAnEndlessBatchWhoseConsumerIsBlocked() throws Exception {
    Iterable<Source> endless = () -> Stream.generate(() -> PICTURE).iterator();
    Future<?> batch = callers.submit(() -> engine.scoreAll(endless, List.of(MODEL), r -> block()));
    blocked.await();
    engine.close();
    assertThatThrownBy(() -> engine.score(PICTURE, MODEL)).hasMessage("the engine is closed");
    released.complete(null);
    assertThatThrownBy(batch::get).hasRootCauseMessage("the engine is closed");
  }

  @Test
  void aConsumerMayCloseTheEngine() {
    Iterable<Source> endless = () -> Stream.generate(() -> PICTURE).iterator();
    assertThatThrownBy(() -> engine.scoreAll(endless, List.of(MODEL), result -> engine.close()))
        .hasMessage("the engine is closed");
  }
}
