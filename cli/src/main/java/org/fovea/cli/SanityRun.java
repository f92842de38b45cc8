package org.fovea.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fovea.Engine;
import org.fovea.FoveaException;
import org.fovea.Model;
import org.fovea.OutputRow;
import org.fovea.Source;
import org.fovea.training.Sanity;

/** {@code fovea evaluate --sanity}. */
final class SanityRun {
  private static final int DECIMALS = 3;

  private SanityRun() {}

  /** A row for each check of each model. */
  static List<OutputRow> rows(Engine engine, Path folder, List<Model> models, Terminal terminal) {
    return Sanity.check(engine, photographs(folder), models, terminal).stream()
        .map(SanityRun::row)
        .toList();
  }

  private static List<Path> photographs(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new FoveaException(
          "--sanity takes a folder of photographs, and " + folder + " is none");
    }
    List<Path> files = new ArrayList<>();
    for (Source source : Source.images(List.of(folder))) {
      if (source instanceof Source.File file) {
        files.add(file.path());
      }
    }
    return files;
  }

  private static OutputRow row(Sanity.Check check) {
    boolean limited = check.atLeast().isPresent() || check.atMost().isPresent();
    return new OutputRow()
        .with("model", check.model())
        .with("check", check.name())
        .with("cases", check.cases())
        .with("value", check.value(), DECIMALS)
        .with("at_least", check.atLeast(), DECIMALS)
        .with("at_most", check.atMost(), DECIMALS)
        .with("passed", limited ? check.passed() : null);
  }
}
