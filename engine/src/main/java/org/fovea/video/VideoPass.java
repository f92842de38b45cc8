package org.fovea.video;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.ffmpeg.Demuxer;
import org.fovea.ffmpeg.LentFrames;
import org.fovea.ffmpeg.MediaInput;
import org.fovea.frames.Coding;
import org.fovea.frames.Moment;
import org.fovea.frames.Sampling;
import org.fovea.frames.Stretch;
import org.fovea.frames.VideoReader;
import org.fovea.image.ImageFormat;
import org.fovea.input.InputException;
import org.fovea.memory.MemoryBudget;
import org.fovea.pipeline.OrderedQueue;
import org.fovea.pipeline.Pipeline;
import org.fovea.pixels.Draft;
import org.fovea.stages.Task;
import org.fovea.text.Numbers;
import org.fovea.text.Timecodes;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a video: the caller decodes, the workers convert and measure, and results come in
 * order.
 */
public final class VideoPass<T> {
  /** A frame in the queue, as the decoder gave it or as the picture that its result may keep. */
  private static final int WAITING_BYTES_PER_PIXEL = 4;

  /** Damage that comes again within this many seconds is one stretch. */
  private static final double DAMAGE_GAP = 0.5;

  /** What to do with each chosen frame. */
  public interface Job<T> {
    /** The seconds that the container claims, or 0; called before the first frame. */
    default void expect(double seconds) {}

    /** FFmpeg's name for the codec, and the seconds that the whole file claims, or 0. */
    default void stream(String codec, double seconds) {}

    /** How the file names its times; called before the first frame. */
    default void timecodes(Timecodes timecodes) {}

    /** The size of the first frame, before it is measured. */
    default void begin(int width, int height) {}

    default LentFrames.Form form() {
      return LentFrames.Form.SHOWN;
    }

    /** What is measured, for the memory that it needs. */
    Task<?> task();

    /** Measures a frame on any thread. */
    T measure(Moment moment, Draft picture);

    /** Takes the results in order. */
    void accept(Moment moment, T result, Coding coding);

    /** Takes each damaged stretch, soon after the results of its frames. */
    default void damage(Stretch stretch) {}
  }

  /**
   * How a pass went.
   *
   * @param frames those that were chosen; 0 if the input was no video after all
   * @param after the frame that would follow the last
   * @param problem why it stopped early, or what is damaged
   */
  public record Outcome(
      long frames, int width, int height, Moment after, Optional<InputException> problem) {
    /** When the last frame is gone. */
    public double end() {
      return after.time();
    }

    /** The status of a video of which nothing could be measured. A problem comes first. */
    public Status failure(Status otherwise) {
      return problem.map(InputException::status).orElse(otherwise);
    }

    /** Whether the problem is one of reading, which may pass. */
    public boolean retryable() {
      return problem.filter(InputException::retryable).isPresent();
    }

    public String error(String name) {
      return problem.map(e -> e.about(name)).orElse("");
    }
  }

  private final Pipeline pipeline;
  private final Job<T> job;
  private Optional<Stretch> firstDamage = Optional.empty();
  private long frames;
  private int width;
  private int height;
  private Moment end = new Moment(0, 0);

  private VideoPass(Pipeline pipeline, Job<T> job) {
    this.pipeline = pipeline;
    this.job = job;
  }

  public static <T> Outcome run(Pipeline pipeline, Source source, Sampling sampling, Job<T> job) {
    return new VideoPass<>(pipeline, job).run(source, sampling);
  }

  private Outcome run(Source source, Sampling sampling) {
    InputException problem = null;
    Optional<String> image = Optional.empty();
    try (Demuxer demuxer = Demuxer.open(MediaInput.of(source), VideoPass::asImage)) {
      image = asImage(demuxer.head());
      read(demuxer, sampling);
    } catch (InputException e) {
      problem = e;
    } catch (InputException.Unchecked e) {
      problem = e.problem;

    } catch (OutOfMemoryError e) {
      problem = InputException.outOfMemory();
    }
    // An animation or a stream of JPEGs starts as an image does, but goes on.
    if (image.isPresent() && end.index() <= 1 && end.time() + Sampling.SLACK < sampling.end()) {
      return new Outcome(0, 0, 0, end, image.map(InputException::unreadable));
    }
    return new Outcome(
        frames, width, height, end, Optional.ofNullable(problem).or(() -> flaw(sampling)));
  }

  private static Optional<String> asImage(byte[] head) {
    return ImageFormat.of(head)
        .map(format -> "it is a " + format + " image, not a video; \"fovea score\" takes images");
  }

  private void read(Demuxer demuxer, Sampling sampling) throws InputException {
    // Decoding is a small share of the work, until there are many workers to feed.
    int decoders = Math.max(1, Math.min(16, pipeline.workers().threads() / 3));
    try (VideoReader reader =
        new VideoReader(demuxer, sampling, pipeline.options().maxMegapixels(), decoders)) {
      job.stream(reader.codec(), reader.duration());
      job.expect(Math.max(0, Math.min(sampling.end(), reader.duration()) - sampling.start()));
      try (Feed feed = new Feed()) {
        try {
          reader.read(feed);
        } catch (InputException e) {
          feed.reportDamage();
          throw e;
        }
        feed.reportDamage();
      } finally {
        end = reader.end();
      }
    }
  }

  private Optional<InputException> flaw(Sampling sampling) {
    if (frames == 0) {
      return Optional.of(
          InputException.unreadable(
              sampling.start() > 0
                  ? "it has no frame between --start and --end"
                  : "none of its frames can be decoded"));
    }
    return firstDamage.map(
        first ->
            InputException.unreadable(
                "it is damaged or cut short at "
                    + Numbers.rounded(first.start().time(), 2)
                    + " s"));
  }

  /** Puts the reader's frames into a queue, whose length suits their size. */
  private final class Feed implements VideoReader.Sink, AutoCloseable {
    private @Nullable OrderedQueue<Runnable> queue;

    /** The latest damage, while more may join it. */
    private @Nullable Stretch damage;

    @Override
    public void timecodes(Timecodes timecodes) {
      job.timecodes(timecodes);
    }

    @Override
    public void frame(Moment moment, LentFrames.Loan frame, Coding coding) throws InputException {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("the video was interrupted");
      }
      reportDamageBefore(moment);
      if (frames++ == 0) {
        begin(pipeline.analyzer().reserving(List.of(), gate -> frame.draft(gate, job.form())));
      }
      submit(() -> measure(moment, frame, coding));
    }

    private void begin(Draft first) {
      width = first.width();
      height = first.height();
      job.begin(width, height);
      int threads = pipeline.workers().threads();
      if (threads > 1) {
        long fit =
            MemoryBudget.HEAP.waitingRoom() / WAITING_BYTES_PER_PIXEL / ((long) width * height);
        queue =
            new OrderedQueue<>(
                pipeline.workers(), (int) Math.max(1, Math.min(fit, 2L * threads)), Runnable::run);
      }
    }

    private Runnable measure(Moment moment, LentFrames.Loan frame, Coding coding) {
      try (frame) {
        T result =
            pipeline
                .analyzer()
                .reserving(
                    List.of(job.task()),
                    gate -> job.measure(moment, frame.draft(gate, job.form())));
        return () -> job.accept(moment, result, coding);
      } catch (InputException e) {
        throw new InputException.Unchecked(e);
      }
    }

    private void submit(Supplier<Runnable> task) {
      if (queue == null) {
        pipeline.workers().runHere(task).run();
      } else {
        queue.submit(task);
      }
    }

    @Override
    public void damage(Stretch stretch) {
      reportDamageBefore(stretch.start());
      firstDamage = firstDamage.or(() -> Optional.of(stretch));
      damage = damage == null ? stretch : new Stretch(damage.start(), stretch.end());
    }

    private void reportDamageBefore(Moment now) {
      if (damage != null && now.time() > damage.end().time() + DAMAGE_GAP) {
        reportDamage();
      }
    }

    void reportDamage() {
      Stretch whole = damage;
      damage = null;
      if (whole != null) {
        submit(() -> () -> job.damage(whole));
      }
    }

    @Override
    public void close() {
      Optional.ofNullable(queue).ifPresent(OrderedQueue::close);
    }
  }
}
