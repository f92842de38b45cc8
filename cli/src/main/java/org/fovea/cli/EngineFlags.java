package org.fovea.cli;

import org.fovea.BackendChoice;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that set up the engine. */
final class EngineFlags {
  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "auto (default), cuda, vector or reference.")
  private BackendChoice backend = BackendChoice.AUTO;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads at work (default: one for each core).")
  private @Nullable Integer threads;

  @Mixin private SetupFlags setup;

  EngineOptions options() {
    EngineOptions options = setup.options().withBackend(backend);
    return threads == null ? options : options.withThreads(threads);
  }

  Engine open() {
    return Engine.open(options());
  }
}
