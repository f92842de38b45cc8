package org.fovea.inference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.fovea.models.ModelException;
import org.fovea.models.onnx.ExecutionProvider;
import org.fovea.models.onnx.Patch;
import org.fovea.models.onnx.PixelGraph;
import org.fovea.models.onnx.Session;

/**
 * The networks that are loaded on one GPU, within its budget. For one thread.
 *
 * <p>cuDNN plans every convolution again whenever a session's input changes shape. So batches come
 * in a few sizes, are padded to them, and each size has a session of its own. Each session is given
 * a limit on its memory, and the limits add up to no more than the budget.
 */
public final class GpuSessions implements AutoCloseable {
  /** The sizes of batch, the largest first. */
  public static final List<Integer> SIZES = List.of(64, 16, 4, 1);

  /** More pixels than this fill a GPU anyway. */
  private static final int MAX_BATCH_PIXELS = 6_000_000;

  /** The pixels of a picture at viewing size, which is the most that a metric sends at once. */
  private static final long LARGEST_PATCH = 2_250_000;

  /**
   * For the weights and cuDNN's workspace, which no option limits. A publisher's weights need as
   * much again.
   */
  private static final long BASE_BYTES = 384 << 20;

  /** ResNet-50's widest maps have 64 bytes for each pixel, and a handful live at once. */
  private static final long BYTES_PER_PIXEL = 512;

  /**
   * A GPU.
   *
   * @param ordinal CUDA's number for it
   * @param budget the bytes that networks may hold on it
   */
  public record Gpu(int ordinal, long budget) {}

  /** Patches that are not of the network's usual size go alone, through a session of their own. */
  private record Shape(LoadedNetwork network, int count, boolean usual) {}

  private record Loaded(Session session, long limit) {}

  private final Session.Loader loader;
  private final Gpu gpu;
  private final Map<Shape, Loaded> sessions = new HashMap<>();
  private final Set<Shape> tooLarge = new HashSet<>();

  public GpuSessions(Session.Loader loader, Gpu gpu) {
    this.loader = loader;
    this.gpu = gpu;
  }

  /** Whether a failure says that the GPU's memory, or a session's share of it, has run out. */
  public static boolean lacksMemory(Throwable failure) {
    String message = String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT);
    return Stream.of("available memory of", "failed to allocate", "out of memory", "alloc_failed")
        .anyMatch(message::contains);
  }

  /** The size of batch for this many patches of the usual size: at most half of it is padding. */
  public int batchSize(LoadedNetwork network, int waiting) {
    for (int size : SIZES) {
      Shape shape = new Shape(network, size, true);
      boolean fits =
          sessions.containsKey(shape) || (!tooLarge.contains(shape) && need(shape) <= unused());
      if (2 * waiting >= size && pixels(shape) <= MAX_BATCH_PIXELS && fits) {
        return size;
      }
    }
    return 1;
  }

  /** Runs at most {@code size} patches. A session that fails is closed, to be checked again. */
  public List<float[][]> run(LoadedNetwork network, List<Patch> patches, int size) {
    Shape shape = new Shape(network, size, network.graph().isUsual(patches.get(0)));
    List<Patch> padded = new ArrayList<>(patches);
    padded.addAll(Collections.nCopies(size - patches.size(), patches.get(0)));
    try {
      return session(shape).run(padded).subList(0, patches.size());
    } catch (RuntimeException e) {
      if (size > 1 && lacksMemory(e)) {
        tooLarge.add(shape);
      }
      unload(shape);
      throw e;
    }
  }

  private Session session(Shape shape) {
    Loaded loaded = sessions.get(shape);
    if (loaded == null) {
      long limit = shape.count == 1 ? roomForOne(shape) : need(shape);
      loaded =
          new Loaded(
              loader.load(
                  shape.network.graph(),
                  new ExecutionProvider.Cuda(gpu.ordinal, limit, shape.network.graph().half())),
              limit);
      sessions.put(shape, loaded);
      shape.network.check().require(loaded.session, shape.count, "GPU " + gpu.ordinal);
    }
    return loaded.session;
  }

  /**
   * A network cannot do without this session. It gets twice its need, or half the budget if that is
   * less, and other sessions give way, the largest batches first.
   */
  private long roomForOne(Shape shape) {
    long wanted = Math.min(2 * need(shape), gpu.budget / 2);
    sessions.keySet().stream()
        .sorted(Comparator.comparingInt(Shape::count).reversed())
        .toList()
        .forEach(
            other -> {
              if (unused() < wanted) {
                unload(other);
              }
            });
    return Math.max(1, wanted);
  }

  private static long pixels(Shape shape) {
    PixelGraph graph = shape.network.graph();
    return shape.usual ? (long) shape.count * graph.width() * graph.height() : LARGEST_PATCH;
  }

  private static long need(Shape shape) {
    return (shape.network.graph().externalData().isPresent() ? 2 : 1) * BASE_BYTES
        + BYTES_PER_PIXEL * pixels(shape);
  }

  private long unused() {
    return gpu.budget - sessions.values().stream().mapToLong(Loaded::limit).sum();
  }

  private void unload(Shape shape) {
    Loaded loaded = sessions.remove(shape);
    try {
      if (loaded != null) {
        loaded.session.close();
      }
    } catch (ModelException e) {
      // Nothing can be freed on a lost device, and its loss has been reported.
      System.getLogger("org.fovea").log(System.Logger.Level.DEBUG, "closing a network", e);
    }
  }

  @Override
  public void close() {
    List.copyOf(sessions.keySet()).forEach(this::unload);
  }
}
