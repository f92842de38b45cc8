package org.fovea.video;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.fovea.Fault;
import org.fovea.Picture;
import org.fovea.Segment;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.ffmpeg.Demuxer;
import org.fovea.ffmpeg.MediaInput;
import org.fovea.image.InputException;
import org.fovea.kernels.DeviceMemoryException;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.OrderedQueue;
import org.fovea.text.Numbers;
import org.jspecify.annotations.Nullable;

/** One pass over a video: the caller decodes, the workers measure, and results come in order. */
final class VideoPass<T> {
  /** A frame in the queue, and the planes of one being measured. */
  private static final int BYTES_PER_PIXEL = 32;

  /** Damage that comes again within this many seconds is one segment. */
  private static final double DAMAGE_GAP = 0.5;

  /** What to do with each chosen frame. */
  interface Job<T> {
    /** The seconds that the container claims, or 0; called before the first frame. */
    default void expect(double seconds) {}

    /** The size of the first frame, before it is measured. */
    default void begin(int width, int height) {}

    /** Measures a frame on any thread. The first has no picture before it. */
    T measure(Moment moment, Picture picture, Optional<Picture> before);

    /** Takes the results in order, and is told whether the frame is damaged. */
    void accept(Moment moment, T result, boolean damaged);
  }

  /**
   * How a pass went.
   *
   * @param end when the last frame is gone
   * @param problem why it stopped early, or what is damaged
   */
  record Outcome(
      long frames,
      int width,
      int height,
      double end,
      List<Segment> damage,
      Optional<InputException> problem) {
    /** The status of a video of which nothing could be measured. */
    Status failure(Status otherwise) {
      return frames == 0 ? problem.orElseThrow().status() : otherwise;
    }

    String error(String name) {
      return problem.map(e -> e.about(name)).orElse("");
    }
  }

  private final LocalEngine engine;
  private final Job<T> job;
  private final List<Segment> damage = new ArrayList<>();
  private Optional<Picture> before = Optional.empty();
  private long frames;
  private int width;
  private int height;
  private double end;

  private VideoPass(LocalEngine engine, Job<T> job) {
    this.engine = engine;
    this.job = job;
  }

  static <T> Outcome run(LocalEngine engine, Source source, Sampling sampling, Job<T> job) {
    return new VideoPass<>(engine, job).run(source, sampling);
  }

  private Outcome run(Source source, Sampling sampling) {
    InputException problem = null;
    // Decoding is a small share of the work, until there are many workers to feed.
    int decoders = Math.max(1, Math.min(16, engine.workers().threads() / 3));
    try (Demuxer demuxer = Demuxer.open(MediaInput.of(source));
        VideoReader reader =
            new VideoReader(demuxer, sampling, engine.options().maxMegapixels(), decoders)) {
      job.expect(Math.max(0, Math.min(sampling.end(), reader.duration()) - sampling.start()));
      try (Feed feed = new Feed()) {
        reader.read(feed);
      } finally {
        end = reader.end();
      }
    } catch (InputException e) {
      problem = e;
    } catch (DeviceMemoryException e) {
      problem = InputException.of(e);
    } catch (OutOfMemoryError e) {
      problem = InputException.outOfMemory();
    }
    return new Outcome(
        frames,
        width,
        height,
        end,
        List.copyOf(damage),
        Optional.ofNullable(problem).or(() -> flaw(sampling)));
  }

  private Optional<InputException> flaw(Sampling sampling) {
    if (frames == 0) {
      return Optional.of(
          InputException.unreadable(
              sampling.start() > 0
                  ? "it has no frame between --start and --end"
                  : "none of its frames can be decoded"));
    }
    return damage.stream()
        .findFirst()
        .map(
            first ->
                InputException.unreadable(
                    "it is damaged or cut short at " + Numbers.rounded(first.start(), 2) + " s"));
  }

  /** Puts the reader's pictures into a queue, whose length suits their size. */
  private final class Feed implements VideoReader.Sink, AutoCloseable {
    private @Nullable OrderedQueue<Runnable> queue;

    @Override
    public void picture(Moment moment, Picture picture) {
      if (frames++ == 0) {
        width = picture.width();
        height = picture.height();
        job.begin(width, height);
      }
      Optional<Picture> earlier = before;
      before = Optional.of(picture);
      boolean damaged =
          !damage.isEmpty() && isDamaged(moment.time(), damage.get(damage.size() - 1));
      Supplier<Runnable> task =
          () -> {
            T result = job.measure(moment, picture, earlier);
            return () -> job.accept(moment, result, damaged);
          };
      if (engine.workers().threads() == 1) {
        engine.workers().runHere(task).run();
        return;
      }
      if (queue == null) {
        long fit = Runtime.getRuntime().maxMemory() / 2 / BYTES_PER_PIXEL / picture.pixels().length;
        queue =
            new OrderedQueue<>(
                engine.workers(),
                (int) Math.max(1, Math.min(fit, 2L * engine.workers().threads())),
                Runnable::run);
      }
      queue.submit(task);
    }

    private static boolean isDamaged(double time, Segment segment) {
      return time >= segment.start() && time < segment.end();
    }

    @Override
    public void damage(double start, double stop) {
      boolean again =
          !damage.isEmpty() && start <= damage.get(damage.size() - 1).end() + DAMAGE_GAP;
      damage.add(
          new Segment(
              Fault.DAMAGED, again ? damage.remove(damage.size() - 1).start() : start, stop));
    }

    @Override
    public void close() {
      Optional.ofNullable(queue).ifPresent(OrderedQueue::close);
    }
  }
}
