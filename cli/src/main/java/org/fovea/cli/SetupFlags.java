package org.fovea.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fovea.EngineOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The engine's options that {@code bench} does not sweep over. */
final class SetupFlags {
  @Option(
      names = "--devices",
      split = ",",
      paramLabel = "N",
      description = "The GPUs to use (default: all).")
  private List<Integer> devices = new ArrayList<>();

  @Option(
      names = "--device-memory",
      paramLabel = "MB",
      description = "The kernels' budget on each GPU (default: half of what is free).")
  private long deviceMegabytes;

  @Option(
      names = "--network-memory",
      paramLabel = "MB",
      description = "The networks' budget on each GPU (default: 3/4 of what the kernels leave).")
  private long networkMegabytes;

  @Option(
      names = "--half-precision",
      description = "Run networks on 16-bit floats, for GPUs. A row's backend then ends in -fp16.")
  private boolean halfPrecision;

  @Option(
      names = "--max-megapixels",
      paramLabel = "N",
      description = "Refuse larger pictures (default: 250).")
  private @Nullable Double maxMegapixels;

  @Option(
      names = "--backbone",
      paramLabel = "FILE",
      description = "The description of an ONNX backbone to use in place of ResNet-50.")
  private @Nullable Path backbone;

  @Option(
      names = "--cache",
      paramLabel = "FOLDER",
      description = "The cache folder (default: $FOVEA_CACHE, or ~/.cache/fovea).")
  private @Nullable Path cache;

  EngineOptions options() {
    EngineOptions options =
        EngineOptions.defaults()
            .withDevices(devices)
            .withDeviceMemory(deviceMegabytes << 20)
            .withNetworkMemory(networkMegabytes << 20)
            .withHalfPrecision(halfPrecision);
    options = maxMegapixels == null ? options : options.withMaxMegapixels(maxMegapixels);
    options = backbone == null ? options : options.withBackbone(backbone);
    return cache == null ? options : options.withCache(cache);
  }
}
