package org.fovea;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.fovea.pipeline.LocalEngine;

/**
 * Measures pictures and videos. Open one, share it between threads, and close it when done. Do not
 * implement this interface: later releases add methods.
 *
 * <pre>{@code
 * try (Engine engine = Engine.open()) {
 *   double score = engine.score(Path.of("photo.jpg")).orThrow();
 * }
 * }</pre>
 *
 * <p>A bad input gives a result with a {@link Status}. A wrong set-up throws {@link
 * FoveaException}.
 */
public interface Engine extends AutoCloseable {
  /** Opens an engine with {@link EngineOptions#defaults}. */
  static Engine open() {
    return open(EngineOptions.defaults());
  }

  /** Opens an engine. */
  static Engine open(EngineOptions options) {
    return new LocalEngine(options);
  }

  /** The back end in use: {@code cuda}, {@code vector}, {@code scalar} or {@code reference}. */
  String backend();

  /** Scores a file with the default model, from 0 to 100; higher is better. */
  default Result<Double> score(Path file) {
    return score(Source.of(file), Model.shipped(Metric.FUSED));
  }

  /** Scores the content of a file with the default model. */
  default Result<Double> score(byte[] content) {
    return score(Source.of("bytes", content), Model.shipped(Metric.FUSED));
  }

  /** Scores pixels with the default model. */
  default Result<Double> score(Picture picture) {
    return score(Source.of("pixels", picture), Model.shipped(Metric.FUSED));
  }

  /** Scores one input. */
  default Result<Double> score(Source source, Model model) {
    return score(source, List.of(model)).get(0);
  }

  /** Scores one input with several models, which share its decoding and their common stages. */
  List<Result<Double>> score(Source source, List<Model> models);

  /**
   * Scores a batch of any length in bounded memory, and returns when it is done. The consumer gets
   * each result as soon as those before it are out: in order, one at a time, on any thread.
   */
  void scoreAll(Iterable<Source> sources, List<Model> models, Consumer<Result<Double>> consumer);

  /** The features that a model takes, by name and in order. */
  Result<Map<String, Double>> features(Source source, Model model);

  /**
   * The FSI signature. The distance between an original's and a copy's, {@code |a − b|}, tells how
   * much worse the copy looks.
   */
  Result<Double> signature(Source source, FsiOptions options);

  /** Draws where in the picture a measure is high, in gray and at the picture's size. */
  Result<Picture> map(Source source, MapKind kind, FsiOptions options);

  /** Screens every frame of a video file with the default model. */
  default VideoResult screen(Path file) {
    return screen(
        Source.of(file), Model.shipped(Metric.FUSED), ScreenOptions.defaults(), frame -> {});
  }

  /**
   * Screens a video of any length in bounded memory. The consumer gets the frames in order, one at
   * a time, on any thread, each as soon as its flags are certain.
   */
  VideoResult screen(
      Source source, Model model, ScreenOptions options, Consumer<FrameResult> frames);

  /** Frees threads, GPU memory and networks. Closing twice is harmless. */
  @Override
  void close();
}
