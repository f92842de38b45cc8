package org.fovea.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.StreamSupport;
import org.fovea.EngineOptions;
import org.fovea.Source;
import org.fovea.Walk;
import picocli.CommandLine.Option;

/** How the paths on a command line become inputs. */
final class WalkFlags {
  @Option(
      names = "--exclude",
      paramLabel = "GLOB",
      description =
          "Pass over files, folders and members such as '*.gif' or thumbs. May be repeated.")
  private List<String> excludes = new ArrayList<>();

  @Option(
      names = {"-0", "--null"},
      description = "The paths on standard input end in NULs (default: told from the list).")
  private boolean nulEnded;

  private final PassedOver passedOver = new PassedOver();

  Iterable<Source> images(List<String> paths, Terminal terminal, EngineOptions limits) {
    return inputs(
        paths, terminal, roots -> Walk.images(roots).withMaxMegapixels(limits.maxMegapixels()));
  }

  Iterable<Source> videos(List<String> paths, Terminal terminal) {
    return Videos.of(inputs(paths, terminal, Walk::videos));
  }

  private Inputs inputs(List<String> paths, Terminal terminal, Function<List<Path>, Walk> start) {
    Function<List<Path>, Iterable<Source>> walk =
        roots -> start.apply(roots).withExcludes(excludes).withSkips(passedOver::add);
    // A wrong glob is refused here, before any output is opened.
    Objects.requireNonNull(walk.apply(List.of()));
    return new Inputs(paths, terminal.in, walk, nulEnded);
  }

  /** Counts the images on a thread of its own, unless that would use them up or read them twice. */
  void countAside(List<String> paths, LongConsumer total) {
    if (!paths.contains(Inputs.STANDARD_INPUT) && paths.stream().noneMatch(Walk::isShard)) {
      Walk walk = Walk.images(paths.stream().map(Inputs::toPath).toList()).withExcludes(excludes);
      Thread counter =
          new Thread(() -> total.accept(StreamSupport.stream(walk.spliterator(), false).count()));
      counter.setDaemon(true);
      counter.start();
    }
  }

  /** Says what the walk passed over, if anything. */
  void finish(Terminal terminal) {
    passedOver.summary().ifPresent(terminal::say);
  }
}
