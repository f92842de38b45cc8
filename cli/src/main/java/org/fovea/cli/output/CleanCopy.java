package org.fovea.cli.output;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.TeeInputStream;
import org.fovea.Culling;
import org.fovea.FoveaException;
import org.fovea.files.FileNames;
import org.fovea.files.IoErrors;
import org.fovea.walk.ShardCopy;
import org.jspecify.annotations.Nullable;

/**
 * Copies the pictures that are kept into a folder. All is first made in a hidden folder, so an
 * interrupted run leaves nothing that looks finished.
 */
public final class CleanCopy implements AutoCloseable {
  private static final String DRAFT = ".fovea-partial";

  /** Files beside a picture, with its name, that belong to it. */
  private static final List<String> COMPANIONS =
      List.of(".txt", ".json", ".cls", ".caption", ".xmp");

  private final Path folder;
  private final List<Path> roots;
  private final Path draft;
  private final Optional<OutputLock> lock;
  private @Nullable OutputStream recorder;

  /** Refuses a folder that has anything in it, or that a later run would take for an input. */
  public CleanCopy(Path folder, List<Path> inputs) {
    this.folder = folder;
    roots = inputs.stream().filter(Files::isDirectory).map(CleanCopy::whole).toList();
    if (roots.stream().map(OutputFiles::real).anyMatch(OutputFiles.real(folder)::startsWith)) {
      throw new FoveaException("--to " + folder + " is inside an input");
    }
    String[] there =
        folder.toFile().list((in, name) -> !name.startsWith(".") && !name.equals("lost+found"));
    if (there == null ? Files.exists(folder) : there.length > 0) {
      throw new FoveaException("--to needs a new or empty folder, and " + folder + " is not");
    }
    // A folder that is there already may be a mount point, which no other can be renamed to.
    Path real = OutputFiles.real(folder);
    draft =
        there == null
            ? real.resolveSibling(
                FileNames.parsed(
                    "." + FileNames.spelled(requireNonNull(real.getFileName())) + DRAFT))
            : real.resolve(DRAFT);
    try {
      Files.createDirectories(draft);
      lock = OutputLock.on(draft.resolveSibling(draft.getFileName() + "-run"));
      FileUtils.cleanDirectory(draft.toFile());
    } catch (IOException e) {
      throw RowWriter.cannotWrite(folder, e);
    }
  }

  private static Path whole(Path file) {
    return file.toAbsolutePath().normalize();
  }

  /** Gives the same bytes, and keeps them, since a shard among them must be read again. */
  public InputStream recording(InputStream in) throws IOException {
    recorder = Files.newOutputStream(recorded());
    return new TeeInputStream(in, recorder);
  }

  private Path recorded() {
    return draft.resolve(InputName.PIPED_SHARD + ".tar");
  }

  private InputName located(String path) {
    String piped = InputName.PIPED_SHARD + "!/";
    return recorder != null && path.startsWith(piped)
        ? new InputName(recorded(), path.substring(piped.length()))
        : InputName.of(path);
  }

  /** Copies keep their places under the deepest folder that holds all the inputs. */
  public void write(List<Culling.Decision> decisions, Runnable step) {
    Map<Path, List<Culling.Decision>> byFile = new LinkedHashMap<>();
    decisions.forEach(
        own ->
            byFile.computeIfAbsent(located(own.path()).file(), any -> new ArrayList<>(1)).add(own));
    Stream<Path> parents =
        byFile.keySet().stream()
            .filter(file -> !file.startsWith(draft))
            .map(file -> whole(file.resolve("..")));
    Path root = Stream.concat(roots.stream(), parents).reduce(CleanCopy::common).orElse(folder);
    try {
      Path copies = Files.createDirectory(draft.resolve("copies"));
      byFile.forEach(
          (file, own) -> {
            Path place = (file.startsWith(draft) ? draft : root).relativize(whole(file));
            copy(file, own, copies.resolve(place));
            own.forEach(each -> step.run());
          });
      if (Files.notExists(folder)) {
        Files.move(copies, folder);
        return;
      }
      try (Stream<Path> made = Files.list(copies)) {
        for (Path each : made.toList()) {
          Files.move(each, folder.resolve(copies.relativize(each)));
        }
      }
    } catch (IOException e) {
      throw RowWriter.cannotWrite(folder, e);
    }
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(recorder);
    FileUtils.deleteQuietly(draft.toFile());
    lock.ifPresent(OutputLock::close);
  }

  private static Path common(Path one, Path other) {
    return other.startsWith(one) || one.getParent() == null ? one : common(one.getParent(), other);
  }

  private void copy(Path file, List<Culling.Decision> decisions, Path copy) {
    if (decisions.stream().noneMatch(Culling.Decision::kept)) {
      return;
    }
    Map<String, Queue<Boolean>> members = new HashMap<>();
    decisions.forEach(
        own ->
            members
                .computeIfAbsent(located(own.path()).member(), any -> new ArrayDeque<>(1))
                .add(own.kept()));
    try {
      Files.createDirectories(copy.resolve("..").normalize());
      if (members.keySet().stream().anyMatch(member -> !member.isEmpty())) {
        ShardCopy.write(file, members, copy);
        return;
      }
      Files.copy(file, copy, StandardCopyOption.COPY_ATTRIBUTES);
      String stem =
          FileNames.spelled(requireNonNull(copy.getFileName())).replaceFirst("\\.[^.]*$", "");
      for (String extension : COMPANIONS) {
        Path name = FileNames.parsed(stem + extension);
        if (Files.isRegularFile(file.resolveSibling(name))
            && Files.notExists(copy.resolveSibling(name))) {
          Files.copy(
              file.resolveSibling(name),
              copy.resolveSibling(name),
              StandardCopyOption.COPY_ATTRIBUTES);
        }
      }
    } catch (IOException e) {
      throw new FoveaException("cannot copy " + file + ": " + IoErrors.cause(e), e);
    }
  }
}
