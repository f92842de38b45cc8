package org.fovea.training;

import java.util.EnumSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.fovea.FoveaException;
import org.fovea.Learner;
import org.fovea.Metric;
import org.fovea.input.SizeGate;
import org.fovea.metric.Choices;
import org.fovea.metric.Descriptor;
import org.fovea.metric.Settings;
import org.fovea.pipeline.Pipeline;

/** Turns the user's options into a metric's settings, refusing those that would have no effect. */
final class Setup {
  private Setup() {}

  /** Refuses any option that none of the metrics to be trained has. */
  static void requireUsed(TrainingOptions options, List<Metric> trained) {
    if (trained.isEmpty() && options.learner().isPresent()) {
      throw unused("regressor", trained, "");
    }
    for (String name : options.choices().keySet()) {
      Predicate<Metric> has = metric -> Descriptor.of(metric).options().contains(name);
      if (trained.stream().noneMatch(has)) {
        throw unused(
            name,
            trained,
            "; it is for "
                + join(EnumSet.complementOf(EnumSet.of(Metric.FSI)).stream().filter(has).toList()));
      }
    }
  }

  private static FoveaException unused(String option, List<Metric> trained, String owners) {
    return new FoveaException(
        "--"
            + option
            + " has no effect "
            + (trained.isEmpty() ? "where nothing is trained" : "on " + join(trained) + owners));
  }

  private static String join(List<Metric> metrics) {
    return metrics.stream().map(Metric::toString).collect(Collectors.joining(" and "));
  }

  static Settings settings(Metric metric, TrainingOptions options, Pipeline pipeline) {
    Descriptor descriptor = Descriptor.of(metric);
    Learner learner = options.learner().orElse(descriptor.learners().get(0));
    if (!descriptor.learners().contains(learner)) {
      throw new FoveaException(
          metric + " cannot use the regressor " + learner + "; it has " + descriptor.learners());
    }
    if (options.degraded() > 0 && !descriptor.learnsFromLadders(learner)) {
      throw new FoveaException("the " + learner + " of " + metric + " cannot learn from --degrade");
    }
    Choices choices =
        new Choices(
            options.choices(), options.seed(), SizeGate.upTo(pipeline.options().maxMegapixels()));
    return new Settings(metric, learner, descriptor.forTraining(choices, pipeline.networks()));
  }
}
