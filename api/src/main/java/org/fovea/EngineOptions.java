package org.fovea;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.fovea.files.CacheFolder;

/** How to set up an {@link Engine}. Each {@code with} method returns a changed copy. */
public final class EngineOptions {
  private BackendChoice backend = BackendChoice.AUTO;
  private int threads = Runtime.getRuntime().availableProcessors();
  private double maxMegapixels = 250;
  private List<Integer> devices = List.of();
  private long deviceMemory;
  private long networkMemory;
  private boolean halfPrecision;
  private Path cache = CacheFolder.usual();
  private Optional<Path> backbone = Optional.empty();
  private Optional<Path> onnxRuntime =
      Optional.ofNullable(System.getenv("FOVEA_ONNX_RUNTIME"))
          .filter(name -> !name.isEmpty())
          .map(Path::of);

  private Consumer<Map<Stage, Duration>> stageListener = times -> {};

  private EngineOptions() {}

  /** The best back end, every core, every GPU, and pictures of up to 250 megapixels. */
  public static EngineOptions defaults() {
    return new EngineOptions();
  }

  /** Chooses where the arithmetic runs. */
  public EngineOptions withBackend(BackendChoice choice) {
    return changed(copy -> copy.backend = choice);
  }

  /** Limits the threads that work at once. No result depends on it. */
  public EngineOptions withThreads(int count) {
    require(count >= 1 && count <= 4096, "threads must be from 1 to 4096, not " + count);
    return changed(copy -> copy.threads = count);
  }

  /** Refuses larger pictures, from their header. */
  public EngineOptions withMaxMegapixels(double limit) {
    require(limit > 0, "the megapixel limit must be over 0, not " + limit);
    return changed(copy -> copy.maxMegapixels = limit);
  }

  /** Uses only these GPUs, by CUDA's numbering; empty means all. */
  public EngineOptions withDevices(List<Integer> ordinals) {
    return changed(copy -> copy.devices = ordinals.stream().distinct().toList());
  }

  /** Limits the bytes that the kernels hold on each GPU; 0 means half of what is free. */
  public EngineOptions withDeviceMemory(long bytes) {
    require(bytes >= 0, "device memory cannot be negative");
    return changed(copy -> copy.deviceMemory = bytes);
  }

  /**
   * Limits the bytes that networks hold on each GPU; 0 means three quarters of what the kernels'
   * limit leaves free.
   */
  public EngineOptions withNetworkMemory(long bytes) {
    require(bytes >= 0, "network memory cannot be negative");
    return changed(copy -> copy.networkMemory = bytes);
  }

  /**
   * Runs the networks' convolutions on 16-bit floats, which is meant for GPUs. Scores move a
   * little, and a {@link Result#backend} that ends in {@code -fp16} records it.
   */
  public EngineOptions withHalfPrecision(boolean half) {
    return changed(copy -> copy.halfPrecision = half);
  }

  /** Moves the folder for the installed backbone, compiled GPU kernels and cached features. */
  public EngineOptions withCache(Path folder) {
    return changed(copy -> copy.cache = folder);
  }

  /** Uses the ONNX backbone that this file describes in place of ResNet-50. */
  public EngineOptions withBackbone(Path description) {
    return changed(copy -> copy.backbone = Optional.of(description));
  }

  /**
   * Takes ONNX Runtime's libraries from a folder, such as the {@code onnxruntime/capi} of Python's
   * {@code onnxruntime-gpu}, which links CUDA 13. A process keeps the first that it loads.
   */
  public EngineOptions withOnnxRuntime(Path folder) {
    return changed(copy -> copy.onnxRuntime = Optional.of(folder));
  }

  /**
   * Reports where the time went, once for each picture or frame that was measured. The listener is
   * called from many threads at once, in the middle of their work, so it must be quick. A frame's
   * decoding is not counted.
   */
  public EngineOptions withStageListener(Consumer<Map<Stage, Duration>> listener) {
    return changed(copy -> copy.stageListener = listener);
  }

  /** See {@link #withStageListener}. */
  public Consumer<Map<Stage, Duration>> stageListener() {
    return stageListener;
  }

  /** See {@link #withBackend}. */
  public BackendChoice backend() {
    return backend;
  }

  /** See {@link #withThreads}. */
  public int threads() {
    return threads;
  }

  /** See {@link #withMaxMegapixels}. */
  public double maxMegapixels() {
    return maxMegapixels;
  }

  /** See {@link #withDevices}. */
  public List<Integer> devices() {
    return devices;
  }

  /** See {@link #withDeviceMemory}. */
  public long deviceMemory() {
    return deviceMemory;
  }

  /** See {@link #withNetworkMemory}. */
  public long networkMemory() {
    return networkMemory;
  }

  /** See {@link #withHalfPrecision}. */
  public boolean halfPrecision() {
    return halfPrecision;
  }

  /** By default {@code FOVEA_CACHE}, or else {@code fovea} in the user's cache folder. */
  public Path cache() {
    return cache;
  }

  /** See {@link #withBackbone}. */
  public Optional<Path> backbone() {
    return backbone;
  }

  /** See {@link #withOnnxRuntime}. */
  public Optional<Path> onnxRuntime() {
    return onnxRuntime;
  }

  private EngineOptions changed(Consumer<EngineOptions> change) {
    EngineOptions copy = new EngineOptions();
    copy.backend = backend;
    copy.threads = threads;
    copy.maxMegapixels = maxMegapixels;
    copy.devices = devices;
    copy.deviceMemory = deviceMemory;
    copy.networkMemory = networkMemory;
    copy.halfPrecision = halfPrecision;
    copy.cache = cache;
    copy.backbone = backbone;
    copy.onnxRuntime = onnxRuntime;
    copy.stageListener = stageListener;
    change.accept(copy);
    return copy;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new FoveaException(message);
    }
  }
}
