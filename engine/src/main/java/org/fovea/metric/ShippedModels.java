package org.fovea.metric;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.models.file.ModelFile;
import org.fovea.text.Names;

/**
 * The models in the jar. Today's is {@code METRIC.fovea}; one that it replaced stays beside it
 * under its id, such as {@code fused@ebc45139.fovea}, and in its metric's {@link
 * Descriptor#earlierModels}.
 */
public final class ShippedModels {
  private static final Map<String, TrainedModel> READ = new ConcurrentHashMap<>();

  private static final Set<Path> TOLD = ConcurrentHashMap.newKeySet();

  private ShippedModels() {}

  /** Today's model of a metric. */
  public static TrainedModel of(Metric metric) {
    // This refuses the one metric that has no model.
    Descriptor.of(metric);
    return read(metric.toString());
  }

  /** See {@link Model#named}. */
  public static TrainedModel named(String name) {
    String wanted = name.strip().toLowerCase(Locale.ROOT);
    Metric metric;
    try {
      metric = Names.parse(Metric.class, wanted.replaceFirst("@.*", ""));
    } catch (IllegalArgumentException e) {
      throw new FoveaException(String.valueOf(e.getMessage()), e);
    }
    List<String> earlier = Descriptor.of(metric).earlierModels();
    if (earlier.contains(wanted)) {
      return read(wanted);
    }
    TrainedModel current = of(metric);
    if (wanted.equals(current.id())) {
      // A copy, for which no other ever stands in.
      return READ.computeIfAbsent(wanted, id -> new TrainedModel(current.toBytes(), id));
    }
    if (wanted.contains("@")) {
      throw new FoveaException(
          "no model "
              + name
              + " comes with Fovea; those of "
              + metric
              + " are "
              + Stream.concat(Stream.of(current.id()), earlier.stream())
                  .collect(Collectors.joining(", ")));
    }
    return current;
  }

  /** See {@link Model#under}. */
  static TrainedModel inPlaceOf(TrainedModel wanted, EngineOptions options) {
    Optional<TrainedModel> ready =
        Descriptor.of(wanted.metric()).earlierModels().stream()
            .filter(id -> wanted.equals(of(wanted.metric())))
            .map(ShippedModels::read)
            .filter(model -> model.isReady(options))
            .findFirst();
    if (ready.isPresent()
        && options.backbone().isEmpty()
        && TOLD.add(options.cache().resolve(wanted.id()))) {
      System.getLogger("org.fovea")
          .log(
              System.Logger.Level.WARNING,
              "scoring with "
                  + ready.get().id()
                  + "; for the newer "
                  + wanted.id()
                  + ", run: "
                  + wanted.settings().features().backbone().orElseThrow().installCommand());
    }
    return ready.orElse(wanted);
  }

  /** See {@link Model#allShipped}. */
  public static List<Model> all() {
    Set<Metric> metrics = EnumSet.complementOf(EnumSet.of(Metric.FSI));
    return Stream.concat(
            metrics.stream().map(Metric::toString),
            metrics.stream().flatMap(metric -> Descriptor.of(metric).earlierModels().stream()))
        .<Model>map(ShippedModels::read)
        .toList();
  }

  /** The model in the file of this name, which need not be a metric's. */
  public static TrainedModel read(String name) {
    return READ.computeIfAbsent(
        name + ".fovea",
        file -> {
          try (InputStream in =
              ModelFile.class.getResourceAsStream("/org/fovea/models/shipped/" + file)) {
            if (in == null) {
              throw new FoveaException("no model of " + name + " comes with Fovea; train one");
            }
            return new TrainedModel(in.readAllBytes(), file);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }
}
