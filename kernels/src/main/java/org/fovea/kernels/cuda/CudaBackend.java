package org.fovea.kernels.cuda;

import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.CudaOptions;
import org.fovea.kernels.Kernels;

/** One or more GPUs. Each picture goes to the one with the fewest in hand. */
public final class CudaBackend implements Backend {
  private final List<Gpu> gpus = new ArrayList<>();
  private final AtomicInteger turn = new AtomicInteger();
  private final AtomicBoolean closed = new AtomicBoolean();

  /** A GPU that was asked for must start; of those that were merely found, one is enough. */
  public CudaBackend(CudaOptions options) {
    int count = Driver.start();
    boolean named = !options.devices().isEmpty();
    List<Integer> wanted = named ? options.devices() : IntStream.range(0, count).boxed().toList();
    for (int i = 0; i < wanted.size(); i++) {
      int ordinal = wanted.get(i);
      try {
        if (ordinal < 0 || ordinal >= count) {
          throw new BackendException(
              "there is no GPU " + ordinal + "; the driver sees " + count + ", numbered from 0");
        }
        gpus.add(new Gpu(ordinal, options));
      } catch (BackendException e) {
        if (named || (gpus.isEmpty() && i == wanted.size() - 1)) {
          close();
          throw e;
        }
        System.getLogger("org.fovea")
            .log(Level.WARNING, "GPU " + ordinal + " is not used: " + e.getMessage());
      }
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

  /** CUDA's numbers for the GPUs in use. */
  public List<Integer> ordinals() {
    return gpus.stream().map(Gpu::ordinal).toList();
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
