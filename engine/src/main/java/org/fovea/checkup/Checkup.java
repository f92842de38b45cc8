package org.fovea.checkup;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.OutputRow;
import org.fovea.checkup.Line.Verdict;
import org.fovea.inference.GpuSessions;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.Offload;
import org.fovea.kernels.Strips;
import org.fovea.kernels.cuda.CudaBackend;
import org.fovea.kernels.selection.Backends;
import org.fovea.models.onnx.ExecutionProvider;
import org.fovea.models.onnx.NetworkRuntime;
import org.fovea.models.onnx.OnnxLoader;
import org.fovea.pipeline.Devices;
import org.fovea.pipeline.OffloadCheck;
import org.fovea.text.Names;

/**
 * What can run on this machine, and whether it runs rightly. The options' back end must be there,
 * or {@link FoveaException} says why it is not. Under {@code auto}, none must.
 */
public final class Checkup {
  private static final String VERSION = "version";

  private final EngineOptions options;
  private final NetworkRuntime runtime;

  public Checkup(EngineOptions options) {
    this(options, new OnnxLoader(options.cache(), options.onnxRuntime()));
  }

  Checkup(EngineOptions options, NetworkRuntime runtime) {
    this.options = options;
    this.runtime = runtime;
  }

  /** Whether a row of {@link #check} shows a fault. */
  public static boolean isFailure(OutputRow row) {
    return row.text("result").equals("FAILED");
  }

  /** A row for each device, and for each back end that cannot run. */
  public List<OutputRow> list() {
    List<OutputRow> rows = new ArrayList<>();
    list(BackendChoice.CUDA, this::openCuda, rows);
    list(BackendChoice.VECTOR, () -> Backends.vector(Strips.SERIAL), rows);
    list(BackendChoice.REFERENCE, Backends::reference, rows);
    return rows;
  }

  private void list(BackendChoice choice, Supplier<Backend> opener, List<OutputRow> rows) {
    try (Backend backend = opener.get()) {
      backend.units().forEach(unit -> rows.add(listing(choice, true, unit.device())));
      if (backend instanceof CudaBackend cuda) {
        cuda.refusals().forEach(refusal -> rows.add(listing(choice, false, refusal)));
      }
    } catch (BackendException e) {
      requireOptional(choice, e);
      rows.add(listing(choice, false, String.valueOf(e.getMessage())));
    }
  }

  private static OutputRow listing(BackendChoice choice, boolean available, String detail) {
    return new OutputRow()
        .with("backend", choice)
        .with("available", available)
        .with("detail", detail);
  }

  /**
   * Runs every kernel and network on each device, and ends with the versions of all that took part.
   * A CPU back end in the options leaves the GPUs out.
   *
   * @param program Fovea's version and the machine, in words
   * @param notes told of each back end that is not there to be checked
   */
  public List<OutputRow> check(String program, Consumer<String> notes) {
    KernelLines kernels = new KernelLines();
    List<Line> lines = new ArrayList<>();
    List<Line> versions = new ArrayList<>(List.of(Line.of("fovea", VERSION, Verdict.OK, program)));
    List<GpuSessions.Gpu> gpus = List.of();
    if (options.backend() == BackendChoice.AUTO || options.backend() == BackendChoice.CUDA) {
      try (CudaBackend cuda = openCuda()) {
        versions.add(Line.of("cuda", VERSION, Verdict.OK, cuda.versions() + kernelModule()));
        cuda.refusals()
            .forEach(refusal -> lines.add(Line.of("cuda", "start", Verdict.FAILED, refusal)));
        for (Backend unit : cuda.units()) {
          lines.addAll(kernels.of(unit));
          Stream.of(Offload.values()).forEach(step -> lines.add(offload(unit, step)));
        }
        gpus = Devices.forNetworks(cuda, options);
      } catch (CudaBackend.NoneStarted e) {
        requireOptional(BackendChoice.CUDA, e);
        lines.add(Line.failed("cuda", "start", e));
      } catch (BackendException e) {
        requireOptional(BackendChoice.CUDA, e);
        notes.accept("cuda is not checked: " + e.getMessage());
      }
    }
    try (Backend vector = Backends.vector(Strips.SERIAL)) {
      lines.addAll(kernels.of(vector));
    } catch (BackendException e) {
      requireOptional(BackendChoice.VECTOR, e);
      notes.accept("vector is not checked: " + e.getMessage());
    }
    lines.addAll(NetworkLines.of(options, runtime, gpus));
    if (!gpus.isEmpty()) {
      lines.addAll(ScoreLines.of(options, runtime));
    }
    lines.addAll(versions);
    lines.add(version(ExecutionProvider.Cpu.NAME, runtime.obstacle(), runtime::version));
    if (Backends.hasCuda() || !gpus.isEmpty()) {
      lines.add(version(ExecutionProvider.Cuda.NAME, runtime.cudaObstacle(), this::cudaLibraries));
    }
    return lines.stream().map(Line::toRow).toList();
  }

  private static Line offload(Backend unit, Offload step) {
    Optional<String> fault = OffloadCheck.admit(unit, step);
    return Line.of(
        unit.name(),
        Names.of(step),
        fault.isEmpty() ? Verdict.OK : Verdict.FAILED,
        unit.device() + fault.map(cause -> ": " + cause).orElse(""));
  }

  private CudaBackend openCuda() {
    return Backends.cuda(Devices.cudaOptions(options));
  }

  private void requireOptional(BackendChoice choice, BackendException absence) {
    if (options.backend() == choice) {
      throw new FoveaException(
          "the " + choice + " back end cannot run: " + absence.getMessage(), absence);
    }
  }

  private static Line version(String name, Optional<String> obstacle, Supplier<String> version) {
    return Line.of(
        name,
        VERSION,
        obstacle.isEmpty() ? Verdict.OK : Verdict.MISSING,
        obstacle.orElseGet(version));
  }

  private String cudaLibraries() {
    return runtime.cudaLibraries().stream()
        .map(library -> library.loadedFile().orElse(library.file()))
        .collect(Collectors.joining(", "));
  }

  /** The driver's own release, which only Linux tells. */
  private static String kernelModule() {
    try {
      String text =
          Files.readString(Path.of("/proc/driver/nvidia/version"), StandardCharsets.ISO_8859_1);
      return text.lines().findFirst().map(line -> "; " + line).orElse("");
    } catch (IOException notLinux) {
      return "";
    }
  }
}
