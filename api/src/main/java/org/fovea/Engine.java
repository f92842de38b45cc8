package org.fovea;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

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
 *
 * <p>Each call's consumer runs on a thread that serves no other call, so it may block, or call the
 * engine. Whatever it throws ends that call alone, and is thrown from it. Interrupting the caller
 * of a batch or a video ends the call with a {@link java.util.concurrent.CancellationException}.
 */
public interface Engine extends AutoCloseable {
  /** Opens an engine with {@link EngineOptions#defaults}. */
  static Engine open() {
    return open(EngineOptions.defaults());
  }

  /** Opens an engine. */
  static Engine open(EngineOptions options) {
    return Providers.get().open(options);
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
  default List<Result<Double>> score(Source source, List<Model> models) {
    return score(source, models, ScoreOptions.defaults());
  }

  /** Scores one input, with options. */
  default Result<Double> score(Source source, Model model, ScoreOptions options) {
    return score(source, List.of(model), options).get(0);
  }

  /** Scores one input with several models, with options. */
  List<Result<Double>> score(Source source, List<Model> models, ScoreOptions options);

  /**
   * Scores a batch of any length in bounded memory, and returns when it is done. The consumer gets
   * each result as soon as those before it are out: in order, one at a time, on any thread.
   */
  default void scoreAll(
      Iterable<Source> sources, List<Model> models, Consumer<Result<Double>> consumer) {
    scoreAll(sources, models, ScoreOptions.defaults(), consumer);
  }

  /** Scores a batch, with options. Each input gives a result for each model, in their order. */
  void scoreAll(
      Iterable<Source> sources,
      List<Model> models,
      ScoreOptions options,
      Consumer<Result<Double>> consumer);

  /**
   * The names of a model's features, in order. It also finds out at once if the model's backbone is
   * missing or wrong.
   */
  List<String> featureNames(Model model);

  /** The features that a model takes, by name and in order. */
  Result<Map<String, Double>> features(Source source, Model model);

  /** The features of a batch; see {@link #scoreAll}. */
  void featuresAll(
      Iterable<Source> sources, Model model, Consumer<Result<Map<String, Double>>> consumer);

  /**
   * The FSI signature. The distance between an original's and a copy's, {@code |a − b|}, tells how
   * much worse the copy looks.
   */
  Result<Double> signature(Source source, FsiOptions options);

  /** The signatures of a batch; see {@link #scoreAll}. */
  void signatureAll(
      Iterable<Source> sources, FsiOptions options, Consumer<Result<Double>> consumer);

  /** As {@link #signatureAll}, with each picture's {@link Gist}. */
  void signAll(
      Iterable<Source> sources, FsiOptions options, Consumer<Result<SignedPicture>> consumer);

  /**
   * The pixels that an image is measured on: upright, opaque and at its own size.
   *
   * @throws FoveaException naming the input and the cause, if it cannot be decoded
   */
  Picture decode(Source source);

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
  default VideoResult screen(
      Source source, Model model, ScreenOptions options, Consumer<FrameResult> frames) {
    return screen(
        source,
        model,
        options,
        new ScreenListener() {
          @Override
          public void frame(FrameResult frame) {
            frames.accept(frame);
          }
        });
  }

  /** Screens a video, and tells a listener of its frames, segments and shots as they are found. */
  VideoResult screen(Source source, Model model, ScreenOptions options, ScreenListener listener);

  /**
   * Signs every frame of a video. A damaged one has an error beside the signatures of what decoded.
   */
  default Result<VideoSignature> signVideo(Source source, FsiOptions options) {
    StringBuilder text = new StringBuilder();
    Result<Long> signed = signVideo(source, options, text::append);
    return signed.toBuilder()
        .build(signed.value().map(frames -> VideoSignature.parse(text.toString())));
  }

  /**
   * Signs a video of any length in bounded memory, and gives the count of its frames. The consumer
   * gets the text of the signature file, a whole line at a time.
   */
  Result<Long> signVideo(Source source, FsiOptions options, Consumer<String> lines);

  /** Compares a copy of a video, frame by frame, with the signatures of its original. */
  VideoComparison compareVideo(
      Source copy, VideoSignature original, Consumer<FrameDistance> frames);

  /**
   * Frees threads, GPU memory and networks. New calls throw {@link IllegalStateException} from now
   * on. Those in progress are given three seconds, and then this returns: a batch or a video that
   * is still running throws the same at its next input, and the last call to end does the freeing.
   * Closing twice is harmless.
   */
  @Override
  void close();
}
