package org.fovea.cli;

import java.util.Objects;
import java.util.Optional;
import org.fovea.FsiOptions;
import org.fovea.Predictor;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of an FSI signature. */
final class FsiFlags {
  @Option(
      names = "--predictor",
      paramLabel = "NAME",
      description = "ar or sparse (default: sparse for fsi, ar for llhs).")
  private @Nullable Predictor predictor;

  @Option(
      names = "--sparsity",
      paramLabel = "N",
      description = "fsi: atoms for each patch (default: 6).")
  private @Nullable Integer sparsity;

  @Option(
      names = "--saliency",
      paramLabel = "NAME",
      description = "fsi: gbvs (default), signature or none.")
  private FsiOptions.@Nullable Saliency saliency;

  @Option(
      names = "--salient-share",
      paramLabel = "SHARE",
      description = "fsi: the share of pixels that count (default: 0.3).")
  private @Nullable Double share;

  Optional<Predictor> predictor() {
    return Optional.ofNullable(predictor);
  }

  FsiOptions options() {
    return over(FsiOptions.DEFAULT);
  }

  /** The options that were given, and for the rest those of {@code base}. */
  FsiOptions over(FsiOptions base) {
    return new FsiOptions(
        Objects.requireNonNullElse(predictor, base.predictor()),
        Objects.requireNonNullElse(sparsity, base.sparsity()),
        Objects.requireNonNullElse(saliency, base.saliency()),
        Objects.requireNonNullElse(share, base.salientShare()));
  }
}
