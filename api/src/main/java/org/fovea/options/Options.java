package org.fovea.options;

import static org.fovea.options.Syntax.BYTES;
import static org.fovea.options.Syntax.COUNT;
import static org.fovea.options.Syntax.FLAG;
import static org.fovea.options.Syntax.NUMBER;
import static org.fovea.options.Syntax.TIME;
import static org.fovea.options.Syntax.VIEW;
import static org.fovea.options.Syntax.listOf;
import static org.fovea.options.Syntax.namedNumber;
import static org.fovea.options.Syntax.oneOf;
import static org.fovea.options.Syntax.path;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.FsiOptions;
import org.fovea.Predictor;
import org.fovea.ScoreOptions;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.text.Names;

/**
 * Every option that the front ends share. Flags, query parameters, the OpenAPI description and
 * Spark's settings are made from these tables.
 */
public final class Options {
  private static final String VIEW_HELP =
      "Scale each picture, up or down, to fit a screen of this size first, so that different sizes compare.";

  public static final OptionTable<ScoreOptions> SCORING =
      new OptionTable<>(
          ScoreOptions::defaults,
          List.of(
              new Option<>("view", VIEW, ScoreOptions::view, ScoreOptions::withView, VIEW_HELP),
              Option.of(
                  "explain",
                  FLAG,
                  ScoreOptions::explain,
                  ScoreOptions::withExplain,
                  "Add why each picture looks as it does: blurred, noisy, blocky, dark and so on."),
              Option.of(
                  "hash",
                  FLAG,
                  ScoreOptions::hash,
                  ScoreOptions::withHash,
                  "Add a perceptual hash, which is alike for copies of one picture.")));

  public static final OptionTable<ScreenOptions> SCREENING =
      new OptionTable<>(
          ScreenOptions::defaults,
          List.of(
              new Option<>("view", VIEW, ScreenOptions::view, ScreenOptions::withView, VIEW_HELP),
              Option.of(
                  "every",
                  COUNT,
                  ScreenOptions::every,
                  ScreenOptions::withEvery,
                  "Take one frame in N."),
              Option.of(
                  "fps",
                  NUMBER,
                  ScreenOptions::fps,
                  ScreenOptions::withFps,
                  "Take at most N frames from each second."),
              Option.of(
                  "start",
                  TIME,
                  ScreenOptions::start,
                  (own, start) -> own.withSpan(start, own.end()),
                  "Begin here: seconds, or [H:]M:S."),
              Option.of(
                  "end",
                  TIME,
                  ScreenOptions::end,
                  (own, end) -> own.withSpan(own.start(), end),
                  "Stop before this time."),
              Option.of(
                  "threshold",
                  listOf(namedNumber(Threshold.class)),
                  Options::thresholds,
                  Options::withThresholds,
                  "Move a threshold: " + Names.list(Threshold.class) + ".")));

  public static final OptionTable<EngineOptions> ENGINE =
      new OptionTable<>(
          EngineOptions::defaults,
          List.of(
              Option.of(
                  "backend",
                  oneOf(BackendChoice.class),
                  EngineOptions::backend,
                  EngineOptions::withBackend,
                  "auto (default), cuda, vector or reference."),
              Option.of(
                  "threads",
                  COUNT,
                  EngineOptions::threads,
                  EngineOptions::withThreads,
                  "Threads at work (default: one for each core)."),
              Option.of(
                  "devices",
                  listOf(COUNT),
                  EngineOptions::devices,
                  EngineOptions::withDevices,
                  "The GPUs to use (default: all)."),
              Option.of(
                  "device-memory",
                  BYTES,
                  EngineOptions::deviceMemory,
                  EngineOptions::withDeviceMemory,
                  "The kernels' budget on each GPU (default: half of what is free)."),
              Option.of(
                  "network-memory",
                  BYTES,
                  EngineOptions::networkMemory,
                  EngineOptions::withNetworkMemory,
                  "The networks' budget on each GPU (default: 3/4 of what the kernels leave)."),
              Option.of(
                  "half-precision",
                  FLAG,
                  EngineOptions::halfPrecision,
                  EngineOptions::withHalfPrecision,
                  "Run networks on 16-bit floats, for GPUs. A row's backend then ends in -fp16."),
              Option.of(
                  "max-megapixels",
                  NUMBER,
                  EngineOptions::maxMegapixels,
                  EngineOptions::withMaxMegapixels,
                  "Refuse larger pictures (default: 250)."),
              new Option<>(
                  "backbone",
                  path("FILE"),
                  EngineOptions::backbone,
                  EngineOptions::withBackbone,
                  "The description of an ONNX backbone of your own."),
              new Option<>(
                  "onnx-runtime",
                  path("FOLDER"),
                  EngineOptions::onnxRuntime,
                  EngineOptions::withOnnxRuntime,
                  "Another build of ONNX Runtime's libraries (default: $FOVEA_ONNX_RUNTIME)."),
              Option.of(
                  "cache",
                  path("FOLDER"),
                  EngineOptions::cache,
                  EngineOptions::withCache,
                  "The cache folder (default: $FOVEA_CACHE, or ~/.cache/fovea).")));

  /** For work that runs no network. */
  public static final OptionTable<EngineOptions> KERNELS =
      ENGINE.without("network-memory", "half-precision", "backbone", "onnx-runtime");

  public static final OptionTable<FsiOptions> FSI =
      new OptionTable<>(
          () -> FsiOptions.DEFAULT,
          List.of(
              Option.of(
                  "predictor",
                  oneOf(Predictor.class),
                  FsiOptions::predictor,
                  (own, predictor) ->
                      new FsiOptions(predictor, own.sparsity(), own.saliency(), own.salientShare()),
                  "fsi: sparse (default) or ar."),
              Option.of(
                  "sparsity",
                  COUNT,
                  FsiOptions::sparsity,
                  (own, atoms) ->
                      new FsiOptions(own.predictor(), atoms, own.saliency(), own.salientShare()),
                  "fsi: atoms for each patch (default: 6)."),
              Option.of(
                  "saliency",
                  oneOf(FsiOptions.Saliency.class),
                  FsiOptions::saliency,
                  (own, saliency) ->
                      new FsiOptions(own.predictor(), own.sparsity(), saliency, own.salientShare()),
                  "fsi: gbvs (default), signature or none."),
              Option.of(
                  "salient-share",
                  NUMBER,
                  FsiOptions::salientShare,
                  (own, share) ->
                      new FsiOptions(own.predictor(), own.sparsity(), own.saliency(), share),
                  "fsi: the share of pixels that count (default: 0.3).")));

  private Options() {}

  private static List<Map.Entry<Threshold, Double>> thresholds(ScreenOptions options) {
    return Stream.of(Threshold.values())
        .map(each -> Map.entry(each, options.threshold(each)))
        .toList();
  }

  private static ScreenOptions withThresholds(
      ScreenOptions options, List<Map.Entry<Threshold, Double>> moved) {
    ScreenOptions changed = options;
    for (Map.Entry<Threshold, Double> threshold : moved) {
      changed = changed.withThreshold(threshold.getKey(), threshold.getValue());
    }
    return changed;
  }
}
