package org.fovea.spark;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.resource.ResourceInformation;
import org.fovea.BackendChoice;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;

/** An executor's engines, which its tasks share for as long as it lives. */
final class ExecutorEngines {
  /** Tasks get another engine only if they have other GPUs, or were given other options. */
  private record Key(
      List<Integer> gpus,
      BackendChoice backend,
      double maxMegapixels,
      long deviceMemory,
      long networkMemory,
      boolean halfPrecision,
      Path cache,
      Optional<Path> backbone) {}

  private static final Map<Key, Engine> ENGINES = new ConcurrentHashMap<>();

  private ExecutorEngines() {}

  static Engine forTask(EngineOptions wanted) {
    // Spark may evaluate a call on constants in the driver, outside any task.
    Optional<TaskContext> task = Optional.ofNullable(TaskContext.get());
    EngineOptions options = wanted.withDevices(task.map(ExecutorEngines::gpus).orElse(List.of()));
    Key key =
        new Key(
            options.devices(),
            options.backend(),
            options.maxMegapixels(),
            options.deviceMemory(),
            options.networkMemory(),
            options.halfPrecision(),
            options.cache(),
            options.backbone());
    return ENGINES.computeIfAbsent(
        key,
        unused -> Engine.open(options.withThreads(task.map(ExecutorEngines::threads).orElse(1))));
  }

  /** With none assigned, the engine takes all that it can see. */
  private static List<Integer> gpus(TaskContext task) {
    ResourceInformation assigned = task.resourcesJMap().get("gpu");
    if (assigned == null) {
      return List.of();
    }
    try {
      return Arrays.stream(assigned.addresses()).map(Integer::valueOf).toList();
    } catch (NumberFormatException e) {
      throw new FoveaException(
          "the GPU discovery script must give CUDA's numbers, not " + List.of(assigned.addresses()),
          e);
    }
  }

  /** Tasks of one core work on their own threads. Wider ones share a pool of the executor's. */
  private static int threads(TaskContext task) {
    return task.cpus() == 1
        ? 1
        : SparkEnv.get()
            .conf()
            .getInt("spark.executor.cores", Runtime.getRuntime().availableProcessors());
  }
}
