package org.fovea.pipeline;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Model;
import org.fovea.Result;
import org.fovea.ScoreOptions;
import org.fovea.Source;
import org.fovea.Stage;
import org.fovea.View;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.metric.Causes;
import org.fovea.metric.Extractor;
import org.fovea.metric.TrainedModel;
import org.fovea.models.onnx.NetworkRuntime;
import org.fovea.models.onnx.OnnxLoader;
import org.fovea.pixels.Natives;
import org.fovea.stages.Networks;
import org.fovea.stages.StageClock;
import org.fovea.stages.Task;

/** An engine's threads, devices and networks, and the tasks that run on them. */
public final class Pipeline implements AutoCloseable {
  /** An engine, as Fovea's own code sees it. */
  public interface Owner {
    /** Makes a call, during which the pipeline is not closed. */
    <R> R use(Function<Pipeline, R> call);
  }

  /**
   * What a model makes of a picture.
   *
   * @param ifNotSmall its score with nothing taken off for having few pixels
   */
  public record Judgement(double score, double ifNotSmall) {}

  private final EngineOptions options;
  private final Workers workers;
  private final Devices devices;
  private final Networks networks;
  private final Analyzer analyzer;
  private final Map<String, Extractor> extractors = new ConcurrentHashMap<>();

  public Pipeline(EngineOptions options) {
    this(options, new OnnxLoader(options.cache(), options.onnxRuntime()));
  }

  /** With something else in ONNX Runtime's place. */
  public Pipeline(EngineOptions options, NetworkRuntime runtime) {
    Natives.start();
    this.options = options;
    workers = new Workers(options.threads());
    devices = new Devices(options, workers);
    if (!devices.gpus().isEmpty()) {
      workers.coverWaits(Runtime.getRuntime().availableProcessors());
    }
    networks = new Networks(options, workers, runtime, devices.gpus());
    analyzer = new Analyzer(devices, options);
  }

  /** Makes a call on an engine's pipeline; see {@link Owner#use}. */
  public static <R> R use(Engine engine, Function<Pipeline, R> call) {
    return ((Owner) engine).use(call);
  }

  public EngineOptions options() {
    return options;
  }

  public Workers workers() {
    return workers;
  }

  public Networks networks() {
    return networks;
  }

  public Analyzer analyzer() {
    return analyzer;
  }

  /** What the back end runs on, in words. */
  public String device() {
    return devices.device();
  }

  public String backend() {
    return devices.name();
  }

  /** The task that scores with a model. A missing or wrong backbone is found out here. */
  public Task<Double> scoring(Model model) {
    return judging(model).map(Judgement::score);
  }

  private Task<Judgement> judging(Model model) {
    TrainedModel trained = (TrainedModel) model.under(options);
    Extractor extractor = extractor(trained);
    return extractor.task(
        model.metric(),
        trained.id(),
        stages -> {
          float[] features = extractor.extract(stages);
          stages.clock().charge(Stage.KERNELS);
          double score = trained.score(features);
          double ifNotSmall = extractor.ifNotSmall(features).map(trained::score).orElse(score);
          stages.clock().charge(Stage.REGRESSION);
          return new Judgement(score, ifNotSmall);
        });
  }

  /** The same on a screen, if there is one. */
  public Task<Judgement> judging(Model model, Optional<View> view) {
    try {
      if (view.isPresent()) {
        SizeGate.upTo(options.maxMegapixels()).admit(view.get().width(), view.get().height());
      }
    } catch (InputException e) {
      throw new FoveaException(e.about("the view"), e);
    }
    return judging(model).on(view);
  }

  /** The same, with all that the options ask for. */
  public Task<Double> scoring(Model model, ScoreOptions scoring) {
    Task<Double> task =
        judging(model, scoring.view()).map(Judgement::score).hashing(scoring.hash());
    return scoring.explain() ? task.explainedBy(new Causes(this::extractor)::of) : task;
  }

  /** The task that gives a model's features by name. */
  public Task<Map<String, Double>> describing(Model model) {
    TrainedModel trained = (TrainedModel) model.under(options);
    Extractor extractor = extractor(trained);
    List<String> names = extractor.names();
    return extractor.task(
        model.metric(),
        trained.id(),
        stages -> {
          float[] features = extractor.extract(stages);
          Map<String, Double> named = new LinkedHashMap<>();
          for (int i = 0; i < features.length; i++) {
            named.put(names.get(i), (double) features[i]);
          }
          return Collections.unmodifiableMap(named);
        });
  }

  public Extractor extractor(TrainedModel model) {
    return extractors.computeIfAbsent(model.id(), id -> model.settings().extractor(networks));
  }

  /** Measures one input on the calling thread. */
  public <T> List<Result<T>> analyse(Source source, List<Task<T>> tasks, StageClock clock) {
    return workers.runHere(() -> analyzer.analyse(source, tasks, clock));
  }

  @Override
  public void close() {
    workers.close();
    networks.close();
    devices.close();
  }
}
