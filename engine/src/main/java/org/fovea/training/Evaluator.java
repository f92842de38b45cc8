package org.fovea.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.fovea.FoveaException;
import org.fovea.FsiOptions;
import org.fovea.Metric;
import org.fovea.image.InputException;
import org.fovea.metric.Extractor;
import org.fovea.metric.Settings;
import org.fovea.metric.TrainedModel;
import org.fovea.metric.fsi.Fsi;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.regression.Samples;
import org.fovea.models.statistics.Logistic;
import org.fovea.models.statistics.Split;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.Task;

/** Measures contenders against a rated set, all on the same images and the same splits. */
public final class Evaluator {
  private static final String ALL = "all";
  private static final int MIN_TESTED = 3;

  /** What to measure, and how. */
  public record Plan(
      RatedSet set, List<Contender> contenders, Protocol protocol, Logistic logistic, long seed) {}

  /** Predicts a split's test images, in the direction of the ratings. */
  private interface Judge {
    double[] predict(Samples samples, Split split, long seed);
  }

  /** A contender, with an entry for each image that it can take. */
  private record Entrant(Metric metric, List<Optional<float[]>> features, Judge judge) {}

  /** Predictions for some of the images. */
  private record Trial(int[] images, double[] predicted) {}

  private final Extraction extraction;
  private final Plan plan;

  private Evaluator(Extraction extraction, Plan plan) {
    this.extraction = extraction;
    this.plan = plan;
  }

  public static List<Verdict> evaluate(LocalEngine engine, Listener listener, Plan plan) {
    return new Evaluator(new Extraction(engine, listener), plan).evaluate();
  }

  private List<Verdict> evaluate() {
    List<Entrant> entrants = plan.contenders.stream().map(this::enter).toList();
    int[] usable =
        IntStream.range(0, plan.set.images().size())
            .filter(i -> entrants.stream().allMatch(entrant -> entrant.features.get(i).isPresent()))
            .toArray();
    RatedSet set = plan.set.select(usable);
    boolean fixed = plan.contenders.stream().anyMatch(Contender.Fixed.class::isInstance);
    Extraction.requireEnough(
        set, fixed ? "usable images that the model was not trained on" : "usable images");
    List<Split> splits = plan.protocol.splits(set.groups(), plan.seed);
    List<Verdict> verdicts = new ArrayList<>();
    for (Entrant entrant : entrants) {
      List<float[]> features =
          Arrays.stream(usable).mapToObj(i -> entrant.features.get(i).orElseThrow()).toList();
      verdicts.add(
          judge(
              entrant.metric,
              set,
              trials(entrant, Samples.of(features, set.scores(), set.groups()), splits)));
    }
    return verdicts;
  }

  private Entrant enter(Contender contender) {
    LocalEngine engine = extraction.engine();
    if (contender instanceof Contender.Fresh fresh) {
      Settings settings = fresh.settings();
      Extractor extractor = settings.extractor(engine.networks());
      return new Entrant(
          settings.metric(),
          features(settings, extractor, row -> true),
          (samples, split, seed) ->
              predict(
                  samples,
                  split,
                  settings.method().fit(settings, extractor, samples.select(split.train()), seed)
                      ::predict));
    }
    if (contender instanceof Contender.Fixed fixed) {
      TrainedModel model = fixed.model();
      int sign = model.higherIsBetter() == plan.set.higherIsBetter() ? 1 : -1;
      return new Entrant(
          model.metric(),
          features(
              model.settings(), engine.extractor(model), row -> !model.hasSeen(row.fingerprint())),
          (samples, split, seed) ->
              predict(samples, split, features -> sign * model.score(features)));
    }
    int sign = plan.set.higherIsBetter() ? -1 : 1;
    return new Entrant(
        Metric.FSI,
        distances(((Contender.Reduced) contender).options()),
        (samples, split, seed) -> predict(samples, split, distance -> sign * distance[0]));
  }

  private static double[] predict(Samples samples, Split split, ToDoubleFunction<float[]> model) {
    return Arrays.stream(split.test())
        .mapToObj(samples.features()::get)
        .mapToDouble(model)
        .toArray();
  }

  private List<Optional<float[]>> features(
      Settings settings, Extractor extractor, Predicate<FeatureSource.Row> keep) {
    return extraction
        .features(
            plan.set,
            settings.metric(),
            new FeatureSource(extraction.engine(), settings, extractor))
        .stream()
        .map(row -> row.filter(keep).map(FeatureSource.Row::features))
        .toList();
  }

  private List<Optional<float[]>> distances(FsiOptions options) {
    if (plan.set.images().stream().anyMatch(image -> image.reference().isEmpty())) {
      throw new FoveaException(
          "fsi needs a reference column that names every image's original, which "
              + plan.set.name()
              + " lacks");
    }
    Task<Double> task = Fsi.task(options);
    FeatureSource signatures =
        new FeatureSource(
            extraction.engine(),
            task.model() + "-" + Fsi.VERSION,
            task.map(value -> new float[] {value.floatValue()}));
    return extraction.run(
        "fsi signatures of " + plan.set.name(),
        plan.set.images(),
        RatedSet.Image::file,
        image -> {
          float own = signatures.of(image.file()).features()[0];
          Path reference = image.reference().orElseThrow();
          try {
            return new float[] {Math.abs(own - signatures.of(reference).features()[0])};
          } catch (InputException e) {
            throw InputException.unreadable("its reference, " + e.about(reference.toString()));
          }
        });
  }

  private List<Trial> trials(Entrant entrant, Samples samples, List<Split> splits) {
    extraction.listener().begin(entrant.metric + " " + plan.protocol, splits.size());
    List<Trial> trials = new ArrayList<>();
    extraction
        .engine()
        .workers()
        .map(
            IntStream.range(0, splits.size()).boxed().toList(),
            i ->
                new Trial(
                    splits.get(i).test(),
                    entrant.judge.predict(samples, splits.get(i), plan.seed + i)),
            trial -> {
              trials.add(trial);
              extraction.listener().step();
            });
    if (plan.protocol.kind() == Protocol.Kind.SPLITS) {
      return trials;
    }
    return List.of(
        new Trial(
            trials.stream().flatMapToInt(trial -> Arrays.stream(trial.images)).toArray(),
            trials.stream().flatMapToDouble(trial -> Arrays.stream(trial.predicted)).toArray()));
  }

  private Verdict judge(Metric metric, RatedSet set, List<Trial> trials) {
    double[] sums = new double[set.images().size()];
    int[] counts = new int[sums.length];
    List<Figures> overall = new ArrayList<>();
    for (Trial trial : trials) {
      double[] mapped = mapped(set, trial);
      overall.add(Figures.of(set.select(trial.images), trial.predicted, mapped));
      for (int k = 0; k < mapped.length; k++) {
        sums[trial.images[k]] += mapped[k];
        counts[trial.images[k]]++;
      }
    }
    List<Verdict.Part> parts =
        new ArrayList<>(List.of(new Verdict.Part(ALL, sums.length, Figures.median(overall))));
    set.images().stream()
        .map(RatedSet.Image::distortion)
        .filter(name -> !name.isEmpty())
        .distinct()
        .sorted()
        .forEach(distortion -> part(set, trials, distortion).ifPresent(parts::add));
    int[] tested = IntStream.range(0, sums.length).filter(i -> counts[i] > 0).toArray();
    return new Verdict(
        metric,
        parts,
        set.select(tested).scores(),
        Arrays.stream(tested).mapToDouble(i -> sums[i] / counts[i]).toArray());
  }

  private Optional<Verdict.Part> part(RatedSet set, List<Trial> trials, String distortion) {
    IntPredicate belongs = i -> set.images().get(i).distortion().equals(distortion);
    List<Figures> figures = new ArrayList<>();
    for (Trial whole : trials) {
      int[] kept =
          IntStream.range(0, whole.images.length)
              .filter(k -> belongs.test(whole.images[k]))
              .toArray();
      if (kept.length >= MIN_TESTED) {
        Trial trial =
            new Trial(
                Arrays.stream(kept).map(k -> whole.images[k]).toArray(),
                Vectors.select(whole.predicted, kept));
        figures.add(Figures.of(set.select(trial.images), trial.predicted, mapped(set, trial)));
      }
    }
    int images = (int) IntStream.range(0, set.images().size()).filter(belongs).count();
    return figures.isEmpty()
        ? Optional.empty()
        : Optional.of(new Verdict.Part(distortion, images, Figures.median(figures)));
  }

  private double[] mapped(RatedSet set, Trial trial) {
    return Arrays.stream(trial.predicted)
        .map(plan.logistic.fit(trial.predicted, set.select(trial.images).scores()))
        .toArray();
  }
}
