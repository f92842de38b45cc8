package org.fovea.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.fovea.FoveaException;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.image.FileWalk;
import org.fovea.image.InputException;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.StageClock;
import org.fovea.pipeline.Task;

/** Finds the signature of each copy's original. */
interface Originals {
  /** The signature for the copy at this path. */
  double signatureFor(String copy) throws InputException;

  /** Turns a copy's signature into its distance from the original's. */
  default Result<Double> distance(Result<Double> copy) {
    if (copy.status() != Status.OK) {
      return copy;
    }
    try {
      return changed(
          copy, Optional.of(Math.abs(copy.orThrow() - signatureFor(copy.path()))), Status.OK, "");
    } catch (InputException e) {
      return changed(copy, Optional.empty(), e.status(), e.about(copy.path()));
    }
  }

  private static Result<Double> changed(
      Result<Double> r, Optional<Double> value, Status status, String error) {
    return new Result<>(
        r.path(), r.metric(), value, status, error, r.width(), r.height(), r.backend(), r.model());
  }

  static boolean isNumber(String text) {
    return text.matches("\\d+([.,]\\d*)?");
  }

  /** A bare number. */
  static Originals given(String number) {
    if (!isNumber(number)) {
      throw new FoveaException(
          "--signature takes a number from \"fovea signature\", or a video's signature file, not \""
              + number
              + "\"");
    }
    double signature = Double.parseDouble(number.replace(',', '.'));
    return copy -> signature;
  }

  /** One file, or a folder that holds a file of the same name for each copy. */
  static Originals at(Path reference, LocalEngine engine, Task<Double> task) {
    if (!Files.isDirectory(reference)) {
      Result<Double> original =
          engine.analyse(Source.of(reference), List.of(task), new StageClock()).get(0);
      double signature =
          original
              .value()
              .orElseThrow(
                  () -> new FoveaException("cannot use the reference " + original.error()));
      return copy -> signature;
    }
    Map<String, List<Path>> byStem = new HashMap<>();
    for (Source source : Source.images(List.of(reference))) {
      Path file = ((Source.File) source).path();
      byStem.computeIfAbsent(stem(file), key -> new ArrayList<>()).add(file);
    }
    return copy -> {
      Path path = Inputs.toPath(copy);
      Path file = closest(path, byStem.getOrDefault(stem(path), List.of()), reference);
      Result<Double> original = engine.analyzer().analyse(Source.of(file), task);
      return original
          .value()
          .orElseThrow(
              () ->
                  new InputException(
                      original.status(), "its reference, " + original.error(), 0, 0));
    };
  }

  /** Among namesakes, the one whose folders match furthest back, and then whose extension does. */
  private static Path closest(Path copy, List<Path> namesakes, Path folder) throws InputException {
    ToIntFunction<Path> likeness =
        file -> {
          int shared = 0;
          Path a = copy.getParent();
          for (Path b = file.getParent();
              a != null
                  && b != null
                  && !b.equals(folder)
                  && Objects.equals(a.getFileName(), b.getFileName());
              b = b.getParent()) {
            shared++;
            a = a.getParent();
          }
          int unmatched = folder.relativize(file).getNameCount() - 1 - shared;
          return 4 * shared
              - (unmatched > 0 ? 2 : 0)
              + (FileWalk.extension(file).equals(FileWalk.extension(copy)) ? 1 : 0);
        };
    int best =
        namesakes.stream()
            .mapToInt(likeness)
            .max()
            .orElseThrow(() -> InputException.unreadable(folder + " holds no image of this name"));
    List<Path> tied = namesakes.stream().filter(file -> likeness.applyAsInt(file) == best).toList();
    if (tied.size() > 1) {
      throw InputException.unreadable(
          "its reference could be " + tied.get(0) + " or " + tied.get(1));
    }
    return tied.get(0);
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
  }
}
