package org.fovea.pipeline;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.fovea.Cause;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Stage;
import org.fovea.Status;
import org.fovea.image.ImageDecoder;
import org.fovea.input.InputException;
import org.fovea.kernels.DeviceMemoryException;
import org.fovea.models.ModelException;
import org.fovea.pixels.Decoded;
import org.fovea.pixels.Pictures;
import org.fovea.stages.StageClock;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;

/** Takes one input from bytes to results, turning whatever is wrong with it into a status. */
public final class Analyzer {
  private final Devices devices;
  private final MemoryGate memory;

  private final Consumer<Map<Stage, Duration>> listener;

  Analyzer(Devices devices, EngineOptions options) {
    this.devices = devices;
    memory = new MemoryGate(options.maxMegapixels());
    listener = options.stageListener();
  }

  /** The pixels of an input. */
  public Picture decode(Source source) throws InputException {
    try (MemoryGate.Ticket ticket = memory.ticket(0)) {
      return ImageDecoder.decode(source, ticket);
    } catch (OutOfMemoryError e) {
      throw InputException.outOfMemory();
    }
  }

  public <T> Result<T> analyse(Source source, Task<T> task) {
    return analyse(source, List.of(task), new StageClock()).get(0);
  }

  /** A result for each task, in order. */
  public <T> List<Result<T>> analyse(Source source, List<Task<T>> tasks, StageClock clock) {
    InputException problem;
    long viewed =
        tasks.stream()
            .flatMap(task -> task.view().stream())
            .mapToLong(view -> (long) view.width() * view.height())
            .max()
            .orElse(0);
    try (MemoryGate.Ticket ticket = memory.ticket(viewed)) {
      Decoded decoded = ImageDecoder.decode(source, ticket, need(tasks));
      clock.charge(Stage.DECODE);
      return withStages(
          decoded.largest(),
          clock,
          (stages, backend) ->
              tasks.stream()
                  .map(task -> measure(source.name(), task, decoded, stages, backend))
                  .toList());
    } catch (InputException e) {
      problem = e;
    } catch (DeviceMemoryException e) {
      problem = InputException.of(e);
    } catch (OutOfMemoryError e) {
      problem = InputException.outOfMemory();
    }
    List<Result<T>> results = new ArrayList<>();
    for (Task<T> task : tasks) {
      results.add(failed(source.name(), task, problem, devices.name()));
    }
    return results;
  }

  private static <T> Decoded.Need need(List<Task<T>> tasks) {
    if (tasks.stream().noneMatch(Task::takesHalved)) {
      return Decoded.Need.WHOLE;
    }
    return tasks.stream().allMatch(Task::takesHalved) ? Decoded.Need.HALVED : Decoded.Need.BOTH;
  }

  /** Runs work on a picture's stages, a second time on the CPU if a GPU fails under it. */
  public <R> R withStages(Picture picture, StageClock clock, BiFunction<Stages, String, R> work) {
    R result =
        devices.run(
            backend -> {
              try (Stages stages = new Stages(picture, backend::open, clock)) {
                return work.apply(stages, backend.name());
              } catch (ModelException e) {
                throw new FoveaException(String.valueOf(e.getMessage()), e);
              }
            });
    listener.accept(clock.times());
    return result;
  }

  public static <T> Result<T> measure(String name, Task<T> task, Stages stages, String backend) {
    return measure(name, task, Decoded.whole(stages.picture()), stages, backend);
  }

  private static <T> Result<T> measure(
      String name, Task<T> task, Decoded decoded, Stages stages, String backend) {
    int width = decoded.width();
    int height = decoded.height();
    Stages seen =
        decoded
            .halved()
            .filter(halved -> task.takesHalved())
            .map(halved -> stages.view("halved by the decoder", whole -> halved))
            .or(() -> task.view().map(stages::fitted))
            .orElse(stages);
    if (Math.min(seen.picture().width(), seen.picture().height()) < task.minimumSide()) {
      String cause = width + "x" + height + " is too small: " + task.sizeRule();
      return failed(
          name, task, new InputException(Status.TOO_SMALL, cause, width, height), backend);
    }
    if (Pictures.isFlat(stages.picture())) {
      String cause = "every pixel is the same, so there is nothing to judge";
      return failed(name, task, new InputException(Status.FLAT, cause, width, height), backend);
    }
    T value = task.measure().apply(seen);
    String producer = seen.provenance().take(backend);
    Optional<Set<Cause>> causes = task.causes().map(finder -> finder.apply(seen));
    stages.clock().charge(Stage.KERNELS);
    return new Result<>(
        name,
        task.metric(),
        Optional.of(value),
        Status.OK,
        "",
        width,
        height,
        producer,
        task.model(),
        task.view(),
        false,
        causes);
  }

  private static <T> Result<T> failed(String name, Task<T> task, InputException e, String backend) {
    return new Result<>(
        name,
        task.metric(),
        Optional.empty(),
        e.status(),
        e.about(name),
        e.width(),
        e.height(),
        backend,
        task.model(),
        task.view(),
        e.retryable(),
        task.causes().map(finder -> Set.of()));
  }
}
