package org.fovea.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.fovea.Source;
import org.fovea.image.ImageDecoder;
import org.fovea.image.SizeGate;
import org.fovea.metric.Extractor;
import org.fovea.metric.Fit;
import org.fovea.metric.ScoreRange;
import org.fovea.metric.Settings;
import org.fovea.metric.TrainedModel;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.file.ModelFile;
import org.fovea.models.file.Parameters;
import org.fovea.models.regression.Samples;
import org.fovea.models.statistics.Agreement;
import org.fovea.models.statistics.Split;
import org.fovea.pipeline.LocalEngine;
import org.fovea.text.Numbers;

/** Fits a metric to one or more rated sets, and writes the model's card. */
public final class Trainer {
  /** With several sets, each one's 1st and 99th percentiles are put at these scores. */
  private static final double COMMON_LOW = 8;

  private static final double COMMON_HIGH = 88;

  /** Ladders start from images in this best share of their set. */
  private static final double GOOD_SHARE = 0.25;

  /**
   * What to train.
   *
   * @param holdout the share of each set's groups kept out, on which the card's accuracy is taken
   * @param degraded how many pictures to make ladders of faults from
   * @param notes further lines for the card
   */
  public record Plan(
      Settings settings,
      List<RatedSet> sets,
      double holdout,
      int degraded,
      long seed,
      Map<String, String> notes) {}

  /** The usable images of a set, with their scores on the model's scale. */
  private record Part(RatedSet set, List<FeatureSource.Row> rows, double[] scores, Split split) {}

  private final Extraction extraction;
  private final Plan plan;
  private final Extractor extractor;
  private final FeatureSource features;

  private Trainer(LocalEngine engine, Listener listener, Plan plan) {
    this.plan = plan;
    extraction = new Extraction(engine, listener);
    extractor = plan.settings.extractor(engine.networks());
    features = new FeatureSource(engine, plan.settings, extractor);
  }

  public static TrainedModel train(LocalEngine engine, Listener listener, Plan plan) {
    return new Trainer(engine, listener, plan).train();
  }

  private TrainedModel train() {
    List<Part> parts = plan.sets.stream().map(this::part).toList();
    Samples samples = samples(parts);
    extraction.listener().begin("fitting " + plan.settings.metric(), 1);
    Fit fit = plan.settings.method().fit(plan.settings, extractor, samples, plan.seed);
    extraction.listener().step();

    Map<String, String> card = new LinkedHashMap<>();
    Parameters parameters = new Parameters();
    fit.settings().store(card, parameters);
    fit.regressor().store(parameters.part("regressor"));
    range(samples.scores()).store(card);
    card.put("trained-on", describe(parts, samples));
    if (plan.holdout > 0) {
      card.put(
          "accuracy",
          parts.stream().map(part -> accuracy(part, fit)).collect(Collectors.joining("; ")));
    }
    card.putAll(plan.notes);
    card.putIfAbsent("accuracy", "not measured: no images were kept out");
    long[] seen =
        parts.stream()
            .flatMapToLong(
                part ->
                    Arrays.stream(part.split.train())
                        .mapToLong(i -> part.rows.get(i).fingerprint()))
            .sorted()
            .toArray();
    return new TrainedModel(
        new ModelFile(card, parameters, seen).toBytes(), "that was just trained");
  }

  private Part part(RatedSet all) {
    List<Optional<FeatureSource.Row>> rows =
        extraction.features(all, plan.settings.metric(), features);
    RatedSet set =
        all.select(IntStream.range(0, rows.size()).filter(i -> rows.get(i).isPresent()).toArray());
    Extraction.requireEnough(set, "usable images");
    Split split =
        plan.holdout > 0
            ? Split.random(set.groups(), plan.holdout, new SplittableRandom(plan.seed))
            : new Split(IntStream.range(0, set.images().size()).toArray(), new int[0]);
    double[] scores = set.scores();
    if (onCommonScale()) {
      double[] known = Vectors.select(scores, split.train());
      double worst = StatUtils.percentile(known, set.higherIsBetter() ? 1 : 99);
      double best = StatUtils.percentile(known, set.higherIsBetter() ? 99 : 1);
      double gain = best == worst ? 1 : (COMMON_HIGH - COMMON_LOW) / (best - worst);
      Arrays.setAll(scores, i -> COMMON_LOW + gain * (scores[i] - worst));
    }
    return new Part(
        set,
        rows.stream().map(row -> row.orElse(null)).filter(Objects::nonNull).toList(),
        scores,
        split);
  }

  private boolean onCommonScale() {
    return plan.sets.size() > 1 || plan.degraded > 0;
  }

  /** A set counts as the root of its size, so that a large one does not drown a small one. */
  private Samples samples(List<Part> parts) {
    List<float[]> rows = new ArrayList<>();
    DoubleStream.Builder scores = DoubleStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    IntStream.Builder groups = IntStream.builder();
    for (int p = 0; p < parts.size(); p++) {
      Part part = parts.get(p);
      for (int i : part.split.train()) {
        rows.add(part.rows.get(i).features());
        scores.add(part.scores[i]);
        weights.add(1 / Math.sqrt(part.split.train().length));
        groups.add(part.set.images().get(i).group() * parts.size() + p);
      }
    }
    return new Samples(
        rows,
        scores.build().toArray(),
        groups.build().toArray(),
        weights.build().toArray(),
        ladders(parts));
  }

  /** Only training images and their originals are degraded, so what is kept out stays unseen. */
  private List<List<float[]>> ladders(List<Part> parts) {
    if (plan.degraded == 0) {
      return List.of();
    }
    Set<Path> originals = new LinkedHashSet<>();
    List<Path> good = new ArrayList<>();
    for (Part part : parts) {
      double least =
          StatUtils.percentile(
              Vectors.select(part.scores, part.split.train()), 100 * (1 - GOOD_SHARE));
      for (int i : part.split.train()) {
        RatedSet.Image image = part.set.images().get(i);
        image.reference().ifPresent(originals::add);
        if (image.reference().isEmpty() && part.scores[i] >= least) {
          good.add(image.file());
        }
      }
    }
    Collections.shuffle(good, new Random(plan.seed));
    List<Path> sources =
        Stream.concat(originals.stream(), good.stream()).limit(plan.degraded).toList();
    SizeGate gate = SizeGate.upTo(extraction.engine().options().maxMegapixels());
    return extraction
        .run(
            "ladders of faults",
            IntStream.range(0, sources.size()).boxed().toList(),
            sources::get,
            i ->
                Ladders.of(
                    ImageDecoder.decode(Source.of(sources.get(i)), gate), i, plan.seed, features))
        .stream()
        .flatMap(Optional::stream)
        .flatMap(List::stream)
        .toList();
  }

  /** 0–100 if the scores look like that scale, or else their own span and a quarter more. */
  private ScoreRange range(double[] scores) {
    double low = StatUtils.min(scores);
    double high = StatUtils.max(scores);
    boolean higherIsBetter = onCommonScale() || plan.sets.get(0).higherIsBetter();
    if (onCommonScale() || (low >= 0 && high > 50 && high <= 100)) {
      return new ScoreRange(0, 100, higherIsBetter);
    }
    return new ScoreRange(low - (high - low) / 4, high + (high - low) / 4, higherIsBetter);
  }

  private static String describe(List<Part> parts, Samples samples) {
    String sets =
        parts.stream()
            .map(part -> part.set.name() + " (" + part.split.train().length + " images)")
            .collect(Collectors.joining(", "));
    return sets
        + (samples.ladders().isEmpty()
            ? ""
            : ", " + samples.ladders().size() + " generated ladders of faults");
  }

  private static String accuracy(Part part, Fit fit) {
    int[] test = part.split.test();
    double[] predicted =
        Arrays.stream(test).mapToDouble(i -> fit.predict(part.rows.get(i).features())).toArray();
    double srocc = Agreement.srocc(predicted, Vectors.select(part.scores, test));
    return "SROCC "
        + Numbers.rounded(srocc, 3)
        + " on "
        + test.length
        + " images kept out of "
        + part.set.name();
  }
}
