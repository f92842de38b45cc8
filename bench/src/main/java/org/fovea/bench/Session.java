package org.fovea.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import org.fovea.FoveaException;

/** Takes workloads through the rates that were asked for, and keeps their curves. */
final class Session {
  private final List<Double> rates;
  private final OptionalDouble target;
  private final boolean sweeps;
  private final List<Curve> curves = new ArrayList<>();

  /**
   * @param rates with none, a workload runs as fast as it can
   * @param target for p99, in milliseconds
   * @param plotted whether curves are wanted even without a target
   */
  Session(List<Double> rates, OptionalDouble target, boolean plotted) {
    if (!rates.stream().allMatch(rate -> rate > 0) || !(target.orElse(1) > 0)) {
      throw new FoveaException("--rate and --p99 must be over 0");
    }
    this.rates = rates;
    this.target = target;
    sweeps = plotted || target.isPresent();
  }

  List<Curve> curves() {
    return curves;
  }

  /** Only the first run is warmed up. The consumer gets every run as it ends. */
  Optional<Curve> run(String title, Harness harness, Load base, BiConsumer<Load, Timings> runs) {
    Curve curve = new Curve(title, target);
    Load warm = new Load(base.threads(), base.rate(), OptionalDouble.of(0), base.seconds());
    if (rates.isEmpty()) {
      Optional<Timings> flatOut = harness.run(base);
      flatOut.ifPresent(timings -> runs.accept(base, timings));
      double top = flatOut.map(timings -> timings.throughput(base)).orElse(0.0);
      if (sweeps && top > 0) {
        curve.sweep(top, rate -> point(harness, warm.at(rate), runs));
      }
    }
    for (int i = 0; i < rates.size(); i++) {
      point(harness, (i == 0 ? base : warm).at(rates.get(i)), runs).ifPresent(curve::add);
    }
    if (!sweeps || curve.points().isEmpty()) {
      return Optional.empty();
    }
    curves.add(curve);
    return Optional.of(curve);
  }

  private static Optional<Curve.Point> point(
      Harness harness, Load load, BiConsumer<Load, Timings> runs) {
    Optional<Timings> run = harness.run(load);
    run.ifPresent(timings -> runs.accept(load, timings));
    return run.map(
        timings ->
            new Curve.Point(
                load.rate().orElseThrow(),
                timings.throughput(load),
                timings.millis(50),
                timings.millis(95),
                timings.millis(99),
                timings.keptUp()));
  }
}
