package org.fovea.bench;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.fovea.FoveaException;
import org.fovea.Source;
import org.fovea.input.InputException;

/** Warms a workload up, and then times it under a load. */
public final class Harness {
  private static final double ROUND_SECONDS = 1;
  private static final double LONGEST_WARM_UP = 20;

  /** The JIT is quiet when it has worked for under this share of two rounds in a row. */
  private static final double QUIET = 0.03;

  /** Of requests to a queue. Further ones are sent late, and their latency counts the wait. */
  private static final int MOST_UNANSWERED = 1000;

  private final Workload workload;
  private final List<Source> sources;

  private final Consumer<String> skipped;

  /**
   * The sources are taken in turn, over and over. One that cannot be measured is told and dropped.
   */
  public Harness(Workload workload, List<Source> sources, Consumer<String> skipped) {
    this.workload = workload;
    this.sources = new CopyOnWriteArrayList<>(sources);
    this.skipped = skipped;
  }

  /** Empty if no source could be measured. */
  public Optional<Timings> run(Load load) {
    if (load.warmUp().isEmpty()) {
      warmUntilQuiet(load.threads());
    } else if (load.warmUp().getAsDouble() > 0) {
      drive(load.threads(), OptionalDouble.empty(), load.warmUp().getAsDouble());
    }
    return Optional.of(drive(load.threads(), load.rate(), load.seconds())).filter(Timings::hasAny);
  }

  private void warmUntilQuiet(int threads) {
    LongSupplier compiling =
        Optional.ofNullable(ManagementFactory.getCompilationMXBean())
            .<LongSupplier>map(jit -> jit::getTotalCompilationTime)
            .orElse(() -> 0);
    long start = System.nanoTime();
    int quiet = 0;
    while (quiet < 2 && System.nanoTime() - start < LONGEST_WARM_UP * 1e9) {
      long before = compiling.getAsLong();
      long began = System.nanoTime();
      drive(threads, OptionalDouble.empty(), ROUND_SECONDS);
      quiet =
          (compiling.getAsLong() - before) * 1e6 < QUIET * (System.nanoTime() - began)
              ? quiet + 1
              : 0;
    }
  }

  private Timings drive(int threads, OptionalDouble rate, double seconds) {
    Timings timings = new Timings();
    AtomicLong tickets = new AtomicLong();
    int count =
        workload.hasQueue() && rate.isPresent()
            ? (int) Math.min(MOST_UNANSWERED, Math.ceil(rate.getAsDouble() * seconds))
            : threads;
    ThreadPoolExecutor callers =
        new ThreadPoolExecutor(count, count, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
    try {
      callers.prestartAllCoreThreads();
      long start = System.nanoTime();
      Runnable caller = () -> call(tickets, rate, start, (long) (seconds * 1e9), timings);
      CompletableFuture.allOf(
              Stream.generate(() -> CompletableFuture.runAsync(caller, callers))
                  .limit(count)
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof FoveaException cause ? cause : e;
    } finally {
      callers.shutdown();
    }
    return timings;
  }

  /** At a fixed rate, latency runs from when a request was due, so that a backlog shows in it. */
  private void call(
      AtomicLong tickets, OptionalDouble rate, long start, long length, Timings timings) {
    while (true) {
      long ticket = tickets.getAndIncrement();
      long now = System.nanoTime() - start;
      long due = rate.isPresent() ? (long) (ticket * 1e9 / rate.getAsDouble()) : now;
      List<Source> usable = List.copyOf(sources);
      if (usable.isEmpty() || (ticket > 0 && Math.max(now, due) >= length)) {
        return;
      }
      while (System.nanoTime() - start < due) {
        LockSupport.parkNanos(due - (System.nanoTime() - start));
      }
      Source source = usable.get((int) (ticket % usable.size()));
      try {
        Workload.Done done = workload.run(source);
        timings.add(due, System.nanoTime() - start, done);
      } catch (Unserved e) {
        timings.add(e);
      } catch (InputException e) {
        if (sources.remove(source)) {
          skipped.accept(e.about(source.name()));
        }
      }
    }
  }
}
