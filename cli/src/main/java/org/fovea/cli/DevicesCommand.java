package org.fovea.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fovea.bench.Machine;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.Backends;
import org.fovea.kernels.KernelProbe;
import org.fovea.kernels.Strips;
import org.fovea.kernels.TestPicture;
import org.fovea.pipeline.Devices;
import org.fovea.text.Row;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code fovea devices}. */
@Command(description = "Lists the back ends, and why any of them cannot run.")
final class DevicesCommand implements Callable<Integer> {
  private static final int TIMED_RUNS = 3;

  private final Terminal terminal;

  @Option(
      names = "--check",
      description =
          "Run every kernel on each device against the reference; exit with 1 if one is wrong.")
  private boolean check;

  @Mixin private OutputFlags output;
  @Mixin private SetupFlags setup;

  DevicesCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    List<Row> rows = new ArrayList<>();
    rows.addAll(rows("cuda", () -> Backends.cuda(Devices.cudaOptions(setup.options()))));
    rows.addAll(rows("vector", () -> Backends.vector(Strips.SERIAL)));
    if (!check) {
      rows.addAll(rows("reference", Backends::reference));
    }
    output.write(terminal, rows);
    if (check) {
      terminal.say(new Main.Version().getVersion()[0] + " on " + Machine.describe());
    }
    return rows.stream().anyMatch(row -> row.text("result").equals("FAILED"))
        ? ExitCode.SOME_NOT_SCORED
        : ExitCode.OK;
  }

  private List<Row> rows(String name, Supplier<Backend> opener) {
    try (Backend backend = opener.get()) {
      return backend.units().stream()
          .flatMap(unit -> check ? probe(unit) : Stream.of(listing(name, true, unit.device())))
          .toList();
    } catch (BackendException e) {
      if (!check) {
        return List.of(listing(name, false, String.valueOf(e.getMessage())));
      }
      terminal.say(name + " is not checked: " + e.getMessage());
      return List.of();
    }
  }

  private static Row listing(String name, boolean available, String detail) {
    return new Row().with("backend", name).with("available", available).with("detail", detail);
  }

  /** The picture has odd sides, and several blocks and strips each way. */
  private static Stream<Row> probe(Backend unit) {
    TestPicture picture = TestPicture.leaves(333, 211, 1);
    return Arrays.stream(KernelProbe.values()).map(probe -> probe(unit, probe, picture));
  }

  private static Row probe(Backend unit, KernelProbe probe, TestPicture picture) {
    double error = Double.NaN;
    double best = Double.POSITIVE_INFINITY;
    String detail = unit.device();
    try (Backend reference = Backends.reference()) {
      error = probe.error(probe.run(reference, picture), probe.run(unit, picture));
      for (int run = 0; run < TIMED_RUNS; run++) {
        long start = System.nanoTime();
        probe.run(unit, picture);
        best = Math.min(best, (System.nanoTime() - start) / 1e6);
      }
    } catch (BackendException e) {
      detail = String.valueOf(e.getMessage());
    }
    return new Row()
        .with("backend", unit.name())
        .with("kernel", probe)
        .with("result", error <= probe.tolerance && Double.isFinite(best) ? "ok" : "FAILED")
        .with("difference", error, 7)
        .with("tolerance", probe.tolerance, 7)
        .with("ms", best, 2)
        .with("detail", detail);
  }
}
