package org.fovea.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.MediaKind;
import org.fovea.Walk;
import org.fovea.cli.output.KeepList;
import org.fovea.cli.output.OutputFiles;
import org.fovea.cli.output.OutputLock;
import org.fovea.cli.output.OwnFiles;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Checks every command's outputs before it runs, and keeps other runs off them until it ends. */
final class Safeguard implements AutoCloseable {
  private static final List<String> OUTPUTS =
      List.of(
          "--output",
          "--report",
          "--frames",
          "--segments",
          "--shots",
          "--plot",
          "--predictions",
          "--kept");
  private static final String OVERWRITE = "--overwrite";
  private static final Path STANDARD_INPUT = Path.of("/dev/stdin");

  private final List<OutputLock> locks = new ArrayList<>();

  private Safeguard() {}

  /** Gives a command the flag for its outputs, if it has any. */
  static void addFlag(CommandSpec command) {
    if (OUTPUTS.stream().anyMatch(name -> command.findOption(name) != null)) {
      command.addOption(
          OptionSpec.builder(OVERWRITE)
              .description("Let an output replace a file that Fovea did not write.")
              .build());
    }
  }

  /** Throws {@link FoveaException} if the command could cost the user a file. */
  static Safeguard of(ParseResult command) {
    List<Path> outputs = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (ArgSpec given : new LinkedHashSet<>(command.matchedArgs())) {
      if (given instanceof OptionSpec option && OUTPUTS.contains(option.longestName())) {
        outputs.add(option.getValue());
      } else {
        others.addAll(given.stringValues());
      }
    }
    for (int i = 0; i < outputs.size(); i++) {
      Path output = OutputFiles.writable(outputs.get(i));
      if (outputs.subList(0, i).stream().anyMatch(other -> OutputFiles.areOne(output, other))) {
        throw new FoveaException(output + " is named twice, and would be overwritten");
      }
      if (OutputFiles.hasContent(output)) {
        requireUnread(output, others);
        requireReplaceable(output, command);
      }
    }
    Safeguard guard = new Safeguard();
    try {
      outputs.forEach(output -> OutputLock.on(output).ifPresent(guard.locks::add));
    } catch (FoveaException e) {
      guard.close();
      throw e;
    }
    return guard;
  }

  private static void requireUnread(Path output, List<String> arguments) {
    for (String argument : arguments) {
      // A list may come through a pipe, which does not tell the file that it is from.
      if (argument.equals(Inputs.STANDARD_INPUT)
          && (OutputFiles.areOne(output, STANDARD_INPUT) || PathList.isIn(output))) {
        throw refusal(output, "it holds a list of inputs");
      }
      if (OutputFiles.areOne(output, Inputs.toPath(argument))) {
        throw refusal(output, "it is named twice, and is an input too");
      }
    }
  }

  private static void requireReplaceable(Path output, ParseResult command) {
    String name = command.commandSpec().name();
    // Folders and label files lead to inputs that no argument names. A map has just its one image.
    if (!name.equals("map")
        && (MediaKind.of(output) != MediaKind.OTHER || Walk.isShard(output.toString()))) {
      throw refusal(output, "it is a picture, a video or a shard");
    }
    // Resuming looks at every row, and has its own words for what is wrong.
    boolean resumed =
        command.hasMatchedOption("--resume")
            && !name.equals("screen")
            && output.equals(command.matchedOptionValue("--output", null));
    if (!resumed && !command.hasMatchedOption(OVERWRITE) && !isOwn(output, command)) {
      throw refusal(
          output, "it is not what Fovea writes here; choose another name, or pass " + OVERWRITE);
    }
  }

  private static boolean isOwn(Path output, ParseResult command) {
    if (!output.equals(command.matchedOptionValue("--kept", null))) {
      return OwnFiles.isFrom(command.commandSpec().name(), output);
    }
    return KeepList.isOwn(
        output,
        Path.of(
            command.matchedOptionValue("--cache", EngineOptions.defaults().cache().toString())));
  }

  private static FoveaException refusal(Path output, String cause) {
    return new FoveaException("will not overwrite " + output + ": " + cause);
  }

  @Override
  public void close() {
    locks.forEach(OutputLock::close);
  }
}
