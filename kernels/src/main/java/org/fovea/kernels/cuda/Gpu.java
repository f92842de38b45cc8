package org.fovea.kernels.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.bytedeco.cuda.global.cudart.CU_CTX_SCHED_BLOCKING_SYNC;
import static org.bytedeco.cuda.global.cudart.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR;
import static org.bytedeco.cuda.global.cudart.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR;
import static org.bytedeco.cuda.global.cudart.cuCtxSetCurrent;
import static org.bytedeco.cuda.global.cudart.cuDeviceGet;
import static org.bytedeco.cuda.global.cudart.cuDeviceGetAttribute;
import static org.bytedeco.cuda.global.cudart.cuDeviceGetName;
import static org.bytedeco.cuda.global.cudart.cuDevicePrimaryCtxRelease;
import static org.bytedeco.cuda.global.cudart.cuDevicePrimaryCtxRetain;
import static org.bytedeco.cuda.global.cudart.cuDevicePrimaryCtxSetFlags;
import static org.bytedeco.cuda.global.cudart.cuMemGetInfo;
import static org.bytedeco.cuda.global.cudart.cuModuleGetFunction;
import static org.bytedeco.cuda.global.cudart.cuModuleLoadData;
import static org.bytedeco.cuda.global.cudart.cuModuleUnload;

import java.lang.System.Logger.Level;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.bytedeco.cuda.cudart.CUctx_st;
import org.bytedeco.cuda.cudart.CUfunc_st;
import org.bytedeco.cuda.cudart.CUmod_st;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.SizeTPointer;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.CudaOptions;
import org.fovea.kernels.DeviceMemoryException;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Offload;
import org.jspecify.annotations.Nullable;

/** One device: its context, kernels, memory, streams and constant tables. Thread-safe. */
final class Gpu implements Backend {
  private final int ordinal;
  private final int handle;
  private final String description;
  private final CUctx_st context = new CUctx_st();
  private final Map<String, CUmod_st> modules = new HashMap<>();
  private final Map<Kernel, CUfunc_st> functions = new EnumMap<>(Kernel.class);
  private final Deque<CudaStream> idleStreams = new ConcurrentLinkedDeque<>();
  private final IdentityHashMap<Object, MemoryPool.Block> tables = new IdentityHashMap<>();
  private final AtomicInteger scopes = new AtomicInteger();
  private final MemoryPool memory;
  private final long spareBytes;
  private final Set<Offload> trusted = ConcurrentHashMap.newKeySet();
  private @Nullable NvJpeg nvJpeg;
  private volatile @Nullable BackendException failure;

  Gpu(int ordinal, CudaOptions options) {
    this.ordinal = ordinal;
    int[] value = new int[1];
    Driver.check(cuDeviceGet(value, ordinal), "cuDeviceGet");
    handle = value[0];
    int architecture =
        10 * attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR)
            + attribute(CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    byte[] name = new byte[256];
    Driver.check(cuDeviceGetName(name, name.length, handle), "cuDeviceGetName");
    // The primary context is the one that ONNX Runtime uses too, so its waits sleep as well. By
    // default a waiting thread spins, on a core that could be decoding.
    Driver.check(
        cuDevicePrimaryCtxSetFlags(handle, CU_CTX_SCHED_BLOCKING_SYNC),
        "cuDevicePrimaryCtxSetFlags");
    Driver.check(cuDevicePrimaryCtxRetain(context, handle), "cuDevicePrimaryCtxRetain");
    try (SizeTPointer free = new SizeTPointer(1);
        SizeTPointer total = new SizeTPointer(1)) {
      makeCurrent();
      Driver.check(cuMemGetInfo(free, total), "cuMemGetInfo");
      long budget = options.budget() > 0 ? options.budget() : free.get() / 2;
      spareBytes = Math.max(0, free.get() - budget);
      memory = new MemoryPool(budget);
      description =
          "GPU "
              + ordinal
              + ": "
              + new String(name, UTF_8).trim()
              + ", sm_"
              + architecture
              + ", "
              + (total.get() >> 20)
              + " MB";
      load(new KernelCache(options.cache()), architecture);
    } catch (RuntimeException | LinkageError e) {
      release(this::unload);
      throw e;
    }
  }

  private int attribute(int which) {
    int[] value = new int[1];
    Driver.check(cuDeviceGetAttribute(value, which, handle), "cuDeviceGetAttribute");
    return value[0];
  }

  private void load(KernelCache cache, int architecture) {
    for (String file : Kernel.files()) {
      CUmod_st module = new CUmod_st();
      try (BytePointer image = new BytePointer(cache.image(file, architecture))) {
        Driver.check(cuModuleLoadData(module, image), "cuModuleLoadData of " + file);
      }
      modules.put(file, module);
    }
    for (Kernel kernel : Kernel.values()) {
      CUfunc_st function = new CUfunc_st();
      Driver.check(
          cuModuleGetFunction(function, modules.get(kernel.file), kernel.symbol()),
          "cuModuleGetFunction of " + kernel.symbol());
      functions.put(kernel, function);
    }
  }

  @Override
  public String name() {
    return "cuda";
  }

  @Override
  public String device() {
    return description;
  }

  @Override
  public Kernels open() {
    CudaStream stream =
        guarded(() -> Objects.requireNonNullElseGet(idleStreams.poll(), CudaStream::new));
    scopes.incrementAndGet();
    return new CudaKernels(new DeviceScope(this, stream));
  }

  /** Takes back the stream of a scope that has ended. */
  void give(CudaStream stream) {
    idleStreams.push(stream);
    scopes.decrementAndGet();
  }

  /**
   * Runs driver calls in this GPU's context, which is set every time: between two calls, ONNX
   * Runtime or the program around Fovea may have moved the thread to another GPU's. Any error but a
   * full memory spoils a context, and so retires the GPU.
   */
  <T> T guarded(Supplier<T> calls) {
    try {
      makeCurrent();
      return calls.get();
    } catch (DeviceMemoryException e) {
      throw e;
    } catch (BackendException e) {
      BackendException named = new BackendException(description + ": " + e.getMessage(), e);
      retire(named);
      throw named;
    }
  }

  /** Takes no more pictures. The first cause is kept. */
  synchronized void retire(BackendException cause) {
    failure = Objects.requireNonNullElse(failure, cause);
  }

  /** The device's copy of a constant, if a picture has left one. */
  synchronized Optional<MemoryPool.Block> table(Object constant) {
    return Optional.ofNullable(tables.get(constant));
  }

  /** Takes over the copy of a constant, unless it has one. No stream may still be writing it. */
  synchronized boolean keep(Object constant, MemoryPool.Block block) {
    return tables.putIfAbsent(constant, block) == null;
  }

  CUfunc_st function(Kernel kernel) {
    return requireNonNull(functions.get(kernel));
  }

  /** The steps that have passed their check here. */
  Set<Offload> trusted() {
    return trusted;
  }

  /** It starts at the first call. The caller's context must be current. */
  synchronized NvJpeg nvJpeg() {
    if (nvJpeg == null) {
      nvJpeg = new NvJpeg();
    }
    return nvJpeg;
  }

  MemoryPool memory() {
    return memory;
  }

  int ordinal() {
    return ordinal;
  }

  /** What was free when it started, less the kernels' budget. */
  long spareBytes() {
    return spareBytes;
  }

  int load() {
    return scopes.get();
  }

  Optional<BackendException> failure() {
    return Optional.ofNullable(failure);
  }

  private void makeCurrent() {
    Driver.check(cuCtxSetCurrent(context), "cuCtxSetCurrent");
  }

  private void unload() {
    modules.values().forEach(module -> Driver.check(cuModuleUnload(module), "cuModuleUnload"));
  }

  @Override
  public synchronized void close() {
    release(
        () -> {
          Optional.ofNullable(nvJpeg).ifPresent(NvJpeg::close);
          idleStreams.forEach(CudaStream::close);
          memory.give(tables.values());
          memory.shrinkTo(0);
          unload();
        });
  }

  /** Frees what can be freed, and lets go of the context, which takes the rest with it. */
  private void release(Runnable freeing) {
    try {
      try {
        makeCurrent();
        freeing.run();
      } finally {
        Driver.check(cuDevicePrimaryCtxRelease(handle), "cuDevicePrimaryCtxRelease");
      }
    } catch (BackendException e) {
      // A lost device has been reported already, and every call on it fails.
      System.getLogger("org.fovea")
          .log(
              failure == null ? Level.WARNING : Level.DEBUG,
              "closing GPU " + ordinal + ": " + e.getMessage());
    }
  }
}
