package org.fovea.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fovea.Culling;
import org.fovea.FoveaException;
import org.fovea.Result;
import org.fovea.Walk;
import org.fovea.cli.output.InputName;
import org.fovea.cli.output.SavedRows;
import org.fovea.cli.output.Stamps;
import org.fovea.files.FileNames;

/** The rows of an earlier run that stand for some inputs; with no inputs, all of them. */
final class ScoredInputs {
  private final Path file;
  private final List<Path> inputs;
  private final Predicate<Result<Double>> byModel;

  /** Of the models that {@code byModel} lets through, the first in the file is taken. */
  ScoredInputs(Path file, List<Path> inputs, Predicate<Result<Double>> byModel) {
    this.file = file;
    this.inputs = inputs;
    this.byModel = byModel;
  }

  private static Path whole(Path path) {
    return path.toAbsolutePath().normalize();
  }

  void each(Consumer<Result<Double>> consumer) {
    Set<Path> roots = inputs.stream().map(ScoredInputs::whole).collect(Collectors.toSet());
    List<String> model = new ArrayList<>();
    SavedRows.scores(
        file,
        result -> {
          if (model.isEmpty() && byModel.test(result)) {
            model.add(result.model());
          }
          if (model.contains(result.model())
              && (roots.isEmpty()
                  || Stream.iterate(
                          whole(InputName.of(result.path()).file()),
                          Objects::nonNull,
                          Path::getParent)
                      .anyMatch(roots::contains))) {
            consumer.accept(result);
          }
        });
  }

  /** Refuses to decide on a picture by a row that is older than it, or by none. */
  void requireCurrent(List<Culling.Decision> decisions) {
    long written = file.toFile().lastModified();
    long placed = changed(file);
    Set<Path> known = new HashSet<>();
    Path last = null;
    for (Culling.Decision decision : decisions) {
      Path own = InputName.of(decision.path()).file();
      // The members of a shard are all in one file.
      if (own.equals(last)) {
        continue;
      }
      last = own;
      long modified = own.toFile().lastModified();
      // A picture that is moved into another's place keeps its own, older time of writing.
      if ((modified > written && modified <= System.currentTimeMillis()) || changed(own) > placed) {
        throw outOfDate(own + " has changed since " + file + " was written");
      }
      if (!inputs.isEmpty()) {
        known.add(whole(own));
      }
    }
    Consumer<String> require =
        name -> {
          if (!known.contains(whole(Inputs.toPath(name)))) {
            throw outOfDate(name + " has no row in " + file);
          }
        };
    // Shards are not read, so only one that is named is known to hold pictures.
    inputs.stream().map(FileNames::spelled).filter(Walk::isShard).forEach(require);
    Walk.images(inputs)
        .withExcludes(WalkFlags.andShards(List.of()))
        .forEach(image -> require.accept(image.name()));
  }

  private static long changed(Path file) {
    return Stamps.State.of(file).map(state -> state.changed().toMillis()).orElse(0L);
  }

  private static FoveaException outOfDate(String finding) {
    return new FoveaException(finding + "; bring it up to date with \"fovea score --resume\"");
  }
}
