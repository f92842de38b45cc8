package org.fovea.local;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.FrameDistance;
import org.fovea.FsiOptions;
import org.fovea.MapKind;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.ScoreOptions;
import org.fovea.ScreenListener;
import org.fovea.ScreenOptions;
import org.fovea.SignedPicture;
import org.fovea.Source;
import org.fovea.VideoComparison;
import org.fovea.VideoResult;
import org.fovea.VideoSignature;
import org.fovea.input.InputException;
import org.fovea.metric.TrainedModel;
import org.fovea.metric.fsi.Fsi;
import org.fovea.metric.fsi.QualityMaps;
import org.fovea.models.ModelException;
import org.fovea.pipeline.Pipeline;
import org.fovea.stages.StageClock;
import org.fovea.stages.Task;
import org.fovea.video.Monitoring;
import org.fovea.video.Signing;
import org.fovea.video.screening.Screening;

/** The {@link Engine}: each call is turned into tasks, and run on the pipeline. */
final class LocalEngine implements Engine, Pipeline.Owner {
  private final Pipeline owned;
  private final Calls calls;

  LocalEngine(EngineOptions options) {
    owned = new Pipeline(options);
    calls = new Calls(owned);
  }

  @Override
  public String backend() {
    return owned.backend();
  }

  @Override
  public List<Result<Double>> score(Source source, List<Model> models, ScoreOptions options) {
    return use(pipeline -> pipeline.analyse(source, scoring(models, options), new StageClock()));
  }

  @Override
  public void scoreAll(
      Iterable<Source> sources,
      List<Model> models,
      ScoreOptions options,
      Consumer<Result<Double>> consumer) {
    batch(sources, () -> scoring(models, options), consumer);
  }

  private List<Task<Double>> scoring(List<Model> models, ScoreOptions options) {
    return models.stream().map(model -> owned.scoring(model, options)).toList();
  }

  @Override
  public List<String> featureNames(Model model) {
    return use(pipeline -> List.copyOf(pipeline.extractor((TrainedModel) model).names()));
  }

  @Override
  public Result<Map<String, Double>> features(Source source, Model model) {
    return one(source, () -> owned.describing(model));
  }

  @Override
  public void featuresAll(
      Iterable<Source> sources, Model model, Consumer<Result<Map<String, Double>>> consumer) {
    batch(sources, () -> List.of(owned.describing(model)), consumer);
  }

  @Override
  public Result<Double> signature(Source source, FsiOptions options) {
    return one(source, () -> Fsi.task(options));
  }

  @Override
  public void signatureAll(
      Iterable<Source> sources, FsiOptions options, Consumer<Result<Double>> consumer) {
    batch(sources, () -> List.of(Fsi.task(options)), consumer);
  }

  @Override
  public void signAll(
      Iterable<Source> sources, FsiOptions options, Consumer<Result<SignedPicture>> consumer) {
    batch(
        sources,
        () ->
            List.of(
                Signing.task(options)
                    .map(
                        own ->
                            new SignedPicture(
                                own.signature(), own.gists().after(Optional.empty())))),
        consumer);
  }

  @Override
  public Picture decode(Source source) {
    return use(
        pipeline -> {
          try {
            return pipeline.analyzer().decode(source);
          } catch (InputException e) {
            throw new FoveaException(e.about(source.name()), e);
          }
        });
  }

  @Override
  public Result<Picture> map(Source source, MapKind kind, FsiOptions options) {
    return one(source, () -> QualityMaps.task(kind, options));
  }

  @Override
  public VideoResult screen(
      Source source, Model model, ScreenOptions screening, ScreenListener listener) {
    return use(pipeline -> Screening.run(pipeline, source, model, screening, listener));
  }

  @Override
  public Result<Long> signVideo(Source source, FsiOptions options, Consumer<String> lines) {
    return use(pipeline -> Signing.write(pipeline, source, options, lines));
  }

  @Override
  public VideoComparison compareVideo(
      Source copy, VideoSignature original, Consumer<FrameDistance> frames) {
    return use(pipeline -> Monitoring.compare(pipeline, copy, original, frames));
  }

  /** The task is made inside the call, since making it may load a network. */
  private <T> Result<T> one(Source source, Supplier<Task<T>> task) {
    return use(pipeline -> pipeline.analyse(source, List.of(task.get()), new StageClock()).get(0));
  }

  private <T> void batch(
      Iterable<Source> sources, Supplier<List<Task<T>>> maker, Consumer<Result<T>> consumer) {
    use(
        pipeline -> {
          List<Task<T>> tasks = maker.get();
          pipeline
              .workers()
              .map(
                  sources,
                  source -> pipeline.analyzer().analyse(source, tasks, new StageClock()),
                  results -> results.forEach(consumer));
          return tasks;
        });
  }

  @Override
  public <R> R use(Function<Pipeline, R> call) {
    try {
      return calls.make(call);
    } catch (ModelException e) {
      throw new FoveaException(String.valueOf(e.getMessage()), e);
    }
  }

  @Override
  public void close() {
    calls.close();
  }
}
