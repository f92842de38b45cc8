package org.fovea.pipeline;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.FrameResult;
import org.fovea.FsiOptions;
import org.fovea.MapKind;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.ScreenOptions;
import org.fovea.Source;
import org.fovea.VideoResult;
import org.fovea.image.Natives;
import org.fovea.metric.Extractor;
import org.fovea.metric.TrainedModel;
import org.fovea.metric.fsi.Fsi;
import org.fovea.metric.fsi.QualityMaps;
import org.fovea.video.Screening;

/** The {@link Engine}. Its further public methods serve Fovea's own modules. */
public final class LocalEngine implements Engine {
  private final EngineOptions options;
  private final Workers workers;
  private final Devices devices;
  private final Networks networks;
  private final Analyzer analyzer;
  private final Map<String, Extractor> extractors = new ConcurrentHashMap<>();

  /** Calls share this, and closing takes it alone: native memory is never freed under a call. */
  private final StampedLock inUse = new StampedLock();

  private volatile boolean closed;

  public LocalEngine(EngineOptions options) {
    Natives.configure();
    this.options = options;
    workers = new Workers(options.threads());
    devices = new Devices(options, workers);
    networks = new Networks(options, workers, devices.gpus());
    analyzer = new Analyzer(devices, options.maxMegapixels());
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

  @Override
  public String backend() {
    return devices.name();
  }

  @Override
  public List<Result<Double>> score(Source source, List<Model> models) {
    return use(
        () -> analyse(source, models.stream().map(this::scoring).toList(), new StageClock()));
  }

  @Override
  public void scoreAll(
      Iterable<Source> sources, List<Model> models, Consumer<Result<Double>> consumer) {
    use(
        () -> {
          List<Task<Double>> tasks = models.stream().map(this::scoring).toList();
          workers.map(
              sources,
              source -> analyzer.analyse(source, tasks, new StageClock()),
              results -> results.forEach(consumer));
          return tasks;
        });
  }

  @Override
  public Result<Map<String, Double>> features(Source source, Model model) {
    return use(() -> analyse(source, describing(model)));
  }

  @Override
  public Result<Double> signature(Source source, FsiOptions fsi) {
    return use(() -> analyse(source, Fsi.task(fsi)));
  }

  @Override
  public Result<Picture> map(Source source, MapKind kind, FsiOptions fsi) {
    return use(() -> analyse(source, QualityMaps.task(kind, fsi)));
  }

  @Override
  public VideoResult screen(
      Source source, Model model, ScreenOptions screening, Consumer<FrameResult> frames) {
    return use(() -> Screening.run(this, source, model, screening, frames::accept));
  }

  /** The task that scores with a model. A missing or wrong backbone is found out here. */
  public Task<Double> scoring(Model model) {
    TrainedModel trained = (TrainedModel) model;
    Extractor extractor = extractor(trained);
    return new Task<>(
        model.metric(),
        model.id(),
        extractor.minimumSide(),
        stages -> {
          float[] features = extractor.extract(stages);
          stages.clock().charge(StageClock.Stage.KERNELS);
          double score = trained.score(features);
          stages.clock().charge(StageClock.Stage.REGRESSION);
          return score;
        });
  }

  /** The task that gives a model's features by name. */
  public Task<Map<String, Double>> describing(Model model) {
    Extractor extractor = extractor((TrainedModel) model);
    List<String> names = extractor.names();
    return new Task<>(
        model.metric(),
        model.id(),
        extractor.minimumSide(),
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

  private <T> Result<T> analyse(Source source, Task<T> task) {
    return analyse(source, List.of(task), new StageClock()).get(0);
  }

  /** Measures one input on the calling thread. */
  public <T> List<Result<T>> analyse(Source source, List<Task<T>> tasks, StageClock clock) {
    return workers.runHere(() -> analyzer.analyse(source, tasks, clock));
  }

  private <R> R use(Supplier<R> call) {
    long stamp = inUse.readLock();
    try {
      if (closed) {
        throw new IllegalStateException("the engine is closed");
      }
      return call.get();
    } finally {
      inUse.unlockRead(stamp);
    }
  }

  @Override
  public void close() {
    long stamp = inUse.writeLock();
    try {
      if (!closed) {
        closed = true;
        workers.close();
        networks.close();
        devices.close();
      }
    } finally {
      inUse.unlockWrite(stamp);
    }
  }
}
