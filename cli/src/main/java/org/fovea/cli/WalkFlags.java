package org.fovea.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.fovea.EngineOptions;
import org.fovea.Source;
import org.fovea.Walk;
import org.fovea.cli.output.InputName;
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
    UnaryOperator<Walk> limited = walk -> walk.withMaxMegapixels(limits.maxMegapixels());
    Inputs inputs = inputs(paths, terminal, limited.compose(Walk::images));
    return new Inputs(
        paths,
        terminal.in,
        inputs.walk(),
        nulEnded,
        Optional.of(in -> narrowed(limited.apply(Walk.shard(InputName.PIPED_SHARD, in)))));
  }

  private Walk narrowed(Walk walk) {
    return walk.withExcludes(excludes).withSkips(passedOver::add);
  }

  Iterable<Source> videos(List<String> paths, Terminal terminal) {
    return Videos.of(inputs(paths, terminal, Walk::videos));
  }

  private Inputs inputs(List<String> paths, Terminal terminal, Function<List<Path>, Walk> start) {
    Function<List<Path>, Iterable<Source>> walk = roots -> narrowed(start.apply(roots));
    // A wrong glob is refused here, before any output is opened.
    Objects.requireNonNull(walk.apply(List.of()));
    return new Inputs(paths, terminal.in, walk, nulEnded, Optional.empty());
  }

  /** Counts the images on a thread of its own, unless that would use them up or read them twice. */
  void countAside(List<String> paths, LongConsumer total) {
    if (!paths.contains(Inputs.STANDARD_INPUT)) {
      AtomicBoolean sharded = new AtomicBoolean();
      Walk walk =
          Walk.images(paths.stream().map(Inputs::toPath).toList())
              .withExcludes(andShards(excludes))
              .withSkips(skip -> sharded.compareAndSet(false, Walk.isShard(skip.name())));
      Thread counter =
          new Thread(
              () -> {
                long count = StreamSupport.stream(walk.spliterator(), false).count();
                total.accept(sharded.get() ? 0 : count);
              });
      counter.setDaemon(true);
      counter.start();
    }
  }

  /** What the walk passed over, if anything. */
  Optional<String> passedOver() {
    return passedOver.summary();
  }

  List<String> excludes() {
    return excludes;
  }

  static List<String> andShards(List<String> globs) {
    return Stream.concat(globs.stream(), Stream.of("*.{tar,tar.gz,tgz,zip}")).toList();
  }
}
