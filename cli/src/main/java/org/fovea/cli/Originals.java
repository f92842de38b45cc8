package org.fovea.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fovea.Engine;
import org.fovea.FoveaException;
import org.fovea.FsiOptions;
import org.fovea.Gist;
import org.fovea.Result;
import org.fovea.SignedPicture;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.cli.output.Stamps;
import org.jspecify.annotations.Nullable;

/** Gives the distance of each copy from its original. */
interface Originals {
  /** Measures a batch of copies, in order. */
  void compareAll(Iterable<Source> copies, Consumer<Result<Double>> consumer);

  /** A text that differs whenever the original of this copy does. */
  String stateFor(String copy);

  static boolean isNumber(String text) {
    return text.matches("\\d+([.,]\\d*)?");
  }

  /** A bare number. */
  static Originals given(String number, Engine engine, FsiOptions options) {
    if (!isNumber(number)) {
      throw new FoveaException(
          "--signature takes a number from \"fovea signature\", or a video's signature file, not \""
              + number
              + "\"");
    }
    return new One(Double.parseDouble(number.replace(',', '.')), Optional.empty(), engine, options);
  }

  /** One file, or a folder that holds a file of the same name for each copy. */
  static Originals at(Path reference, Engine engine, FsiOptions options) {
    if (Files.isDirectory(reference)) {
      return new InFolder(new Namesakes(reference), engine, options);
    }
    List<Result<SignedPicture>> signed = new ArrayList<>();
    engine.signAll(List.of(Source.of(reference)), options, signed::add);
    SignedPicture original =
        signed
            .get(0)
            .value()
            .orElseThrow(
                () -> new FoveaException("cannot use the reference " + signed.get(0).error()));
    return new One(original.signature(), Optional.of(original.gist()), engine, options);
  }

  /** One signature for all copies. */
  record One(double signature, Optional<Gist> gist, Engine engine, FsiOptions options)
      implements Originals {
    @Override
    public void compareAll(Iterable<Source> copies, Consumer<Result<Double>> consumer) {
      engine.signAll(copies, options, copy -> consumer.accept(distance(copy, signature, gist)));
    }

    @Override
    public String stateFor(String copy) {
      return signature + gist.map(Gist::toString).orElse("");
    }
  }

  private static Result<Double> distance(
      Result<SignedPicture> copy, double signature, Optional<Gist> gist) {
    Result.Builder row = copy.toBuilder();
    copy.value()
        .flatMap(own -> gist.flatMap(original -> original.discrepancy(own.gist())))
        .ifPresent(found -> row.status(Status.OK, copy.path() + ": " + found.sentence()));
    return row.build(copy.value().map(own -> Math.abs(own.signature() - signature)));
  }

  /** A copy's own fault comes before its original's. */
  private static Result<Double> failed(Result<SignedPicture> copy, Status status, String cause) {
    return copy.status() == Status.OK
        ? copy.toBuilder().status(status, copy.path() + ": " + cause).build(Optional.empty())
        : copy.toBuilder().build(Optional.empty());
  }

  /** Signs each copy and then its original in one batch, so that both are spread over the cores. */
  final class InFolder implements Originals {
    private final Namesakes namesakes;
    private final Engine engine;
    private final FsiOptions options;

    /** The copy whose original comes next. */
    private @Nullable Result<SignedPicture> waiting;

    private InFolder(Namesakes namesakes, Engine engine, FsiOptions options) {
      this.namesakes = namesakes;
      this.engine = engine;
      this.options = options;
    }

    @Override
    public void compareAll(Iterable<Source> copies, Consumer<Result<Double>> consumer) {
      engine.signAll(
          Walks.expand(copies, this::withOriginal),
          options,
          result -> pair(result).ifPresent(consumer));
    }

    @Override
    public String stateFor(String copy) {
      return namesakes.closestTo(Inputs.toPath(copy)).stream()
          .map(file -> file.getFileName() + " " + Stamps.State.of(file))
          .toList()
          .toString();
    }

    private List<Source> withOriginal(Source copy) {
      List<Path> closest = namesakes.closestTo(Inputs.toPath(copy.name()));
      return closest.size() == 1 ? List.of(copy, Source.of(closest.get(0))) : List.of(copy);
    }

    private Optional<Result<Double>> pair(Result<SignedPicture> result) {
      Result<SignedPicture> copy = waiting;
      waiting = null;
      if (copy != null) {
        return Optional.of(
            result
                .value()
                .map(original -> distance(copy, original.signature(), Optional.of(original.gist())))
                .orElseGet(
                    () -> failed(copy, result.status(), "its reference, " + result.error())));
      }
      List<Path> closest = namesakes.closestTo(Inputs.toPath(result.path()));
      if (closest.size() != 1) {
        return Optional.of(failed(result, Status.UNREADABLE, namesakes.problem(closest)));
      }
      waiting = result;
      return Optional.empty();
    }
  }
}
