package org.fovea.training;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.input.InputException;
import org.fovea.pipeline.Pipeline;

/** Takes features of many images on the engine's threads, leaving out and reporting bad ones. */
record Extraction(Pipeline pipeline, Listener listener) {
  /** Too few for any figure to mean something. */
  static final int MIN_IMAGES = 5;

  /** Work on one item that may find it bad. */
  interface Step<I, T> {
    T apply(I item) throws InputException;
  }

  private record Outcome<T>(Optional<T> value, String error) {}

  <I, T> List<Optional<T>> run(
      String phase, List<I> items, Function<I, Path> file, Step<I, T> step) {
    listener.begin(phase, items.size());
    List<Optional<T>> results = new ArrayList<>();
    pipeline
        .workers()
        .<I, Outcome<T>>map(
            items,
            item -> {
              try {
                return new Outcome<>(Optional.of(step.apply(item)), "");
              } catch (InputException e) {
                return new Outcome<>(Optional.empty(), e.about(file.apply(item).toString()));
              }
            },
            outcome -> {
              if (outcome.value.isEmpty()) {
                listener.skipped(outcome.error);
              }
              results.add(outcome.value);
              listener.step();
            });
    return results;
  }

  List<Optional<FeatureSource.Row>> features(RatedSet set, Metric metric, FeatureSource source) {
    return run(
        metric + " features of " + set.name(),
        set.images(),
        RatedSet.Image::file,
        image -> source.of(image.file()));
  }

  static void requireEnough(RatedSet set, String which) {
    if (set.images().size() < MIN_IMAGES || Arrays.stream(set.scores()).distinct().count() < 2) {
      throw new FoveaException(
          set.name()
              + " has "
              + set.images().size()
              + " "
              + which
              + "; at least "
              + MIN_IMAGES
              + " are needed, and their scores must differ");
    }
  }
}
