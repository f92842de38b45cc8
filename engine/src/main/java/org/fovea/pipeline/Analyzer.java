package org.fovea.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.fovea.FoveaException;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.image.ImageDecoder;
import org.fovea.image.InputException;
import org.fovea.image.Pictures;
import org.fovea.kernels.DeviceMemoryException;
import org.fovea.models.ModelException;

/** Takes one input from bytes to results, turning whatever is wrong with it into a status. */
public final class Analyzer {
  private final Devices devices;
  private final MemoryGate memory;

  Analyzer(Devices devices, double maxMegapixels) {
    this.devices = devices;
    memory = new MemoryGate(maxMegapixels);
  }

  public <T> Result<T> analyse(Source source, Task<T> task) {
    return analyse(source, List.of(task), new StageClock()).get(0);
  }

  /** A result for each task, in order. */
  public <T> List<Result<T>> analyse(Source source, List<Task<T>> tasks, StageClock clock) {
    InputException problem;
    try (MemoryGate.Ticket ticket = memory.ticket()) {
      Picture picture = ImageDecoder.decode(source, ticket);
      clock.charge(StageClock.Stage.DECODE);
      return withStages(
          picture,
          clock,
          (stages, backend) ->
              tasks.stream().map(task -> measure(source.name(), task, stages, backend)).toList());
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

  /** Runs work on a picture's stages, a second time on the CPU if a GPU fails under it. */
  public <R> R withStages(Picture picture, StageClock clock, BiFunction<Stages, String, R> work) {
    return devices.run(
        backend -> {
          try (Stages stages = new Stages(picture, backend::open, clock)) {
            return work.apply(stages, backend.name());
          } catch (ModelException e) {
            throw new FoveaException(String.valueOf(e.getMessage()), e);
          }
        });
  }

  public static <T> Result<T> measure(String name, Task<T> task, Stages stages, String backend) {
    int width = stages.picture().width();
    int height = stages.picture().height();
    if (Math.min(width, height) < task.minimumSide()) {
      String cause = width + "x" + height + " is too small: " + task.sizeRule();
      return failed(
          name, task, new InputException(Status.TOO_SMALL, cause, width, height), backend);
    }
    if (Pictures.isFlat(stages.picture())) {
      String cause = "every pixel is the same, so there is nothing to judge";
      return failed(name, task, new InputException(Status.FLAT, cause, width, height), backend);
    }
    T value = task.measure().apply(stages);
    stages.clock().charge(StageClock.Stage.KERNELS);
    return new Result<>(
        name,
        task.metric(),
        Optional.of(value),
        Status.OK,
        "",
        width,
        height,
        stages.takeProducer().orElse(backend),
        task.model());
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
        task.model());
  }
}
