package org.fovea.kernels.cuda;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.CudaOptions;
import org.fovea.kernels.Kernels;

/** One or more GPUs. Each picture goes to the one with the fewest in hand. */
public final class CudaBackend implements Backend {
  private final List<Gpu> gpus = new ArrayList<>();
  private final List<String> refusals = new ArrayList<>();
  private final AtomicInteger turn = new AtomicInteger();
  private final AtomicBoolean closed = new AtomicBoolean();

  /** A GPU in use: CUDA's number for it, and the free bytes that the kernels' budget leaves. */
  public record Card(int ordinal, long spareBytes) {}

  /** There are GPUs, but each failed to start, or failed the check. */
  public static final class NoneStarted extends BackendException {
    private static final long serialVersionUID = 1L;

    NoneStarted(String message) {
      super(message);
    }
  }

  /**
   * Starts the GPUs. One that does not start, or fails the check, is left out with a warning.
   *
   * @param check throws {@link BackendException} if a GPU is not to be trusted
   * @throws BackendException if none is left, or one that was asked for does not exist
   */
  public CudaBackend(CudaOptions options, Consumer<Backend> check) {
    int count = Driver.start();
    List<Integer> wanted =
        options.devices().isEmpty()
            ? IntStream.range(0, count).boxed().toList()
            : options.devices();
    for (int ordinal : wanted) {
      if (ordinal < 0 || ordinal >= count) {
        throw new BackendException(
            "there is no GPU " + ordinal + "; the driver sees " + count + ", numbered from 0");
      }
    }
    for (int ordinal : wanted) {
      try {
        gpus.add(start(ordinal, options, check));
      } catch (BackendException e) {
        refusals.add("GPU " + ordinal + " is not used: " + e.getMessage());
      }
    }
    if (gpus.isEmpty()) {
      throw new NoneStarted(String.join("; ", refusals));
    }
    refusals.forEach(refusal -> System.getLogger("org.fovea").log(Level.WARNING, refusal));
  }

  private static Gpu start(int ordinal, CudaOptions options, Consumer<Backend> check) {
    Gpu gpu = new Gpu(ordinal, options);
    try {
      check.accept(gpu);
      return gpu;
    } catch (BackendException e) {
      gpu.retire(e);
      gpu.close();
      throw e;
    }
  }

  @Override
  public String name() {
    return "cuda";
  }

  @Override
  public String device() {
    return gpus.stream().map(Gpu::device).collect(Collectors.joining("; "));
  }

  @Override
  public List<Backend> units() {
    return List.copyOf(gpus);
  }

  /** The GPUs that started, in the order of {@link #units}. */
  public List<Card> cards() {
    return gpus.stream().map(gpu -> new Card(gpu.ordinal(), gpu.spareBytes())).toList();
  }

  /** Why each of the others did not. */
  public List<String> refusals() {
    return List.copyOf(refusals);
  }

  /** Whether a GPU is left that has not been lost. */
  public boolean isAlive() {
    return gpus.stream().anyMatch(gpu -> gpu.failure().isEmpty());
  }

  /** The versions of the driver and of the compiler, in words. */
  public String versions() {
    int driver = Driver.version();
    return "driver for CUDA "
        + driver / 1000
        + "."
        + driver % 1000 / 10
        + ", NVRTC "
        + Nvrtc.version();
  }

  @Override
  public Kernels open() {
    List<Gpu> order = new ArrayList<>(gpus);
    // Ties go to each in turn.
    Collections.rotate(order, turn.getAndIncrement());
    return order.stream()
        .filter(gpu -> gpu.failure().isEmpty())
        .min(Comparator.comparingInt(Gpu::load))
        .orElseThrow(() -> gpus.get(0).failure().orElseThrow())
        .open();
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      gpus.forEach(Gpu::close);
    }
  }
}
