package org.fovea.cli.output;

import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.output.BrokenWriter;
import org.fovea.FoveaException;
import org.fovea.FrameResult;
import org.fovea.Shot;
import org.fovea.VideoResult;
import org.fovea.files.AtomicFile;

/**
 * What a run of {@code screen} found in each video, kept in the cache. A resumed run writes all its
 * files anew, and takes from here whatever it would otherwise screen again.
 */
public final class Journal {
  /**
   * All that the outputs need of one video, but for its frames.
   *
   * @param unscored how many frames had no score
   */
  public record Entry(
      VideoResult result, long unscored, List<ListedShot> shots, Figures pictures) {}

  /**
   * A shot.
   *
   * @param image the file of its best frame, if that was exported
   */
  public record ListedShot(Shot shot, Optional<String> image) {}

  /** Screens a video, and passes each frame to the consumer. */
  public interface Screener extends Function<Consumer<FrameResult>, Entry> {}

  private static final ObjectMapper JSON = new ObjectMapper().registerModule(new Jdk8Module());

  private final Path folder;
  private final String settings;
  private final boolean withFrames;
  private boolean stale;

  /**
   * @param settings whatever else than a video its findings depend on
   * @param withFrames whether any output needs the frames
   */
  public Journal(Path cache, Path output, String settings, boolean withFrames, boolean resumed) {
    folder = Stamps.noteOn(output, cache, ".videos");
    this.settings = settings + withFrames;
    this.withFrames = withFrames;
    stale = !resumed;
  }

  /** What was found in this video before, if it has not changed; or else what is found now. */
  public Entry of(String name, Consumer<FrameResult> frames, Screener screener) {
    InputName input = InputName.of(name);
    Optional<Stamps.State> state = Stamps.State.of(input.file());
    if (state.isEmpty()) {
      return screener.apply(frames);
    }
    String key =
        DigestUtils.sha256Hex(
            String.join(
                "\0",
                name,
                OutputFiles.real(input.file()).toString(),
                state.get().text(),
                settings));
    Path summary = folder.resolve(key + ".json");
    Path frameFile = folder.resolve(key + ".frames");
    if (stale) {
      stale = false;
      FileUtils.deleteQuietly(folder.toFile());
    }
    return replay(summary, frameFile, frames)
        .orElseGet(() -> record(summary, frameFile, frames, screener));
  }

  private Optional<Entry> replay(Path summary, Path frameFile, Consumer<FrameResult> frames) {
    Entry entry;
    try {
      entry = JSON.readValue(summary.toFile(), Entry.class);
    } catch (IOException e) {
      return Optional.empty();
    }
    if ((withFrames && Files.notExists(frameFile))
        || entry.shots.stream()
            .flatMap(shot -> shot.image.stream())
            .anyMatch(image -> Files.notExists(Path.of(image)))) {
      return Optional.empty();
    }
    if (withFrames) {
      try (MappingIterator<FrameResult> stored =
          JSON.readerFor(FrameResult.class).readValues(frameFile.toFile())) {
        while (stored.hasNextValue()) {
          FrameResult frame = stored.nextValue();
          frames.accept(
              new FrameResult(
                  frame.index(), frame.time(), frame.score(), new TreeSet<>(frame.flags())));
        }
      } catch (IOException e) {
        throw new FoveaException("cannot resume from " + frameFile + "; run without --resume", e);
      }
    }
    return Optional.of(entry);
  }

  /** If the cache cannot be written, the video is only screened again next time. */
  private Entry record(
      Path summary, Path frameFile, Consumer<FrameResult> frames, Screener screener) {
    try (PrintWriter lines = open(frameFile)) {
      Entry entry =
          screener.apply(
              frames.andThen(
                  frame -> {
                    if (withFrames) {
                      lines.println(JSON.valueToTree(frame).toString());
                    }
                  }));
      VideoResult result = entry.result;
      if (!lines.checkError() && BatchOutput.wasRead(result.status()) && !result.retryable()) {
        save(summary, entry);
      }
      return entry;
    }
  }

  private PrintWriter open(Path frameFile) {
    try {
      Files.createDirectories(folder);
      return new PrintWriter(withFrames ? Files.newBufferedWriter(frameFile) : Writer.nullWriter());
    } catch (IOException e) {
      return new PrintWriter(new BrokenWriter(() -> e));
    }
  }

  private static void save(Path summary, Entry entry) {
    try {
      AtomicFile.write(summary, JSON.writeValueAsBytes(entry));
    } catch (IOException e) {
      FileUtils.deleteQuietly(summary.toFile());
    }
  }
}
