package org.fovea.cli;

import java.util.Objects;
import java.util.Optional;
import org.fovea.FoveaException;
import org.fovea.FsiOptions;
import org.fovea.Predictor;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of an FSI signature. */
final class FsiFlags {
  @Option(names = "--predictor", paramLabel = "NAME", description = "fsi: sparse (default) or ar.")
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

  /** Refuses what would have no effect, but for the predictor, which another metric may take. */
  void requireUsed(boolean signs) {
    refuseIf(!signs && sparsity != null, "--sparsity has no effect without -m fsi");
    refuseIf(!signs && saliency != null, "--saliency has no effect without -m fsi");
    refuseIf(!signs && share != null, "--salient-share has no effect without -m fsi");
    refuseIf(
        sparsity != null && predictor == Predictor.AR,
        "--sparsity has no effect with --predictor ar");
    refuseIf(
        share != null && saliency == FsiOptions.Saliency.NONE,
        "--salient-share has no effect with --saliency none");
  }

  private static void refuseIf(boolean unused, String message) {
    if (unused) {
      throw new FoveaException(message);
    }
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
