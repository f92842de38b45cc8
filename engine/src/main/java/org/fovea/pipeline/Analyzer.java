package org.fovea.pipeline;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Stage;
import org.fovea.Status;
import org.fovea.duplicates.DetailCount;
import org.fovea.duplicates.PerceptualHash;
import org.fovea.image.ImageDecoder;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.kernels.DeviceMemoryException;
import org.fovea.kernels.Offload;
import org.fovea.kernels.Pending;
import org.fovea.models.ModelException;
import org.fovea.pixels.Decoded;
import org.fovea.pixels.Draft;
import org.fovea.pixels.OpenCv;
import org.fovea.stages.Reframing;
import org.fovea.stages.StageClock;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;

/**
 * The one path of every picture, whether a file, an upload or a frame: its header is read, memory
 * is reserved, and it is decoded and measured. Whatever is wrong with it becomes a status.
 */
public final class Analyzer {
  /** Decodes a picture through this gate, and measures it. It may be run twice. */
  public interface Work<R> {
    R through(SizeGate gate) throws InputException;
  }

  private final Devices devices;
  private final SizeGate limit;
  private final Consumer<Map<Stage, Duration>> listener;

  Analyzer(Devices devices, EngineOptions options) {
    this.devices = devices;
    limit = SizeGate.upTo(options.maxMegapixels());
    listener = options.stageListener();
  }

  /**
   * Does work with the memory that these tasks need. If the heap runs out all the same, it is done
   * again with nothing else at work, so that no result depends on what ran beside it.
   */
  public <R> R reserving(List<? extends Task<?>> tasks, Work<R> work) throws InputException {
    tasks.forEach(task -> devices.prepare(task.needs().offloads()));
    for (boolean alone = false; ; alone = true) {
      try (Claim claim = new Claim(limit, tasks, alone)) {
        return work.through(claim);
      } catch (InputException.Unchecked e) {
        throw e.problem;
      } catch (DeviceMemoryException e) {
        throw new InputException(Status.TOO_LARGE, String.valueOf(e.getMessage()), 0, 0);
      } catch (OutOfMemoryError e) {
        if (alone) {
          throw InputException.outOfMemory();
        }
      }
    }
  }

  /** The pixels of an input. */
  public Picture decode(Source source) throws InputException {
    Input input = new Input(source);
    return reserving(List.of(), gate -> input.decode(gate, Decoded.Need.WHOLE).largest());
  }

  public <T> Result<T> analyse(Source source, Task<T> task) {
    return analyse(source, List.of(task), new StageClock()).get(0);
  }

  /** A result for each task, in order. */
  public <T> List<Result<T>> analyse(Source source, List<Task<T>> tasks, StageClock clock) {
    Input input = new Input(source);
    try {
      return reserving(
          tasks,
          gate -> {
            Decoded decoded = input.decode(gate, need(tasks));
            clock.charge(Stage.DECODE);
            return withStages(
                decoded.draft(),
                clock,
                (stages, backend) ->
                    tasks.stream()
                        .map(task -> measure(source.name(), task, decoded, stages, backend))
                        .toList());
          });
    } catch (InputException e) {
      return tasks.stream().map(task -> failed(source.name(), task, e, devices.name())).toList();
    }
  }

  /** An input that can be decoded twice, though it is a stream. */
  private static final class Input {
    private Source source;
    private boolean spent;

    Input(Source source) {
      this.source = source;
    }

    Decoded decode(SizeGate gate, Decoded.Need need) throws InputException {
      if (ImageDecoder.isReadOnce(source)) {
        if (spent) {
          throw InputException.outOfMemory();
        }
        spent = true;
        source = Source.of(source.name(), ImageDecoder.content(source, gate));
      }
      return ImageDecoder.decode(source, gate, need);
    }
  }

  private <T> Decoded.Need need(List<Task<T>> tasks) {
    // Another decoder could flip a bit of a hash.
    if (!devices.gpus().isEmpty()
        && tasks.stream()
            .allMatch(task -> task.needs().offloads().contains(Offload.JPEG) && !task.hashed())) {
      return Decoded.Need.CODED;
    }
    if (tasks.stream().noneMatch(Task::takesHalved)) {
      return Decoded.Need.WHOLE;
    }
    boolean enough =
        tasks.stream()
            .allMatch(task -> task.takesHalved() && task.explainer().isEmpty() && !task.hashed());
    return enough ? Decoded.Need.HALVED : Decoded.Need.BOTH;
  }

  /** Runs work on a picture's stages, a second time on the CPU if a GPU fails under it. */
  public <R> R withStages(Draft picture, StageClock clock, BiFunction<Stages, String, R> work) {
    R result =
        devices.run(
            backend -> {
              try (Stages stages = new Stages(picture, backend::open, devices::cpu, clock)) {
                return work.apply(stages, backend.name());
              } catch (ModelException e) {
                throw new FoveaException(String.valueOf(e.getMessage()), e);
              }
            });
    listener.accept(clock.times());
    return result;
  }

  public static <T> Result<T> measure(String name, Task<T> task, Stages stages, String backend) {
    return measure(name, task, Decoded.whole(stages.draft()), stages, backend);
  }

  private static <T> Result<T> measure(
      String name, Task<T> task, Decoded decoded, Stages stages, String backend) {
    int width = decoded.width();
    int height = decoded.height();
    Stages seen =
        decoded
            .halved()
            .filter(halved -> task.takesHalved())
            .<Reframing>map(Reframing.Given::new)
            .or(() -> task.view().map(Reframing.Fitted::new))
            .map(stages::view)
            .orElse(stages);
    if (Math.min(seen.width(), seen.height()) < task.needs().minimumSide()) {
      String cause = width + "x" + height + " is too small: " + task.sizeRule();
      return failed(
          name, task, new InputException(Status.TOO_SMALL, cause, width, height), backend);
    }
    // A GPU's answer comes with the measure's own results, and so costs no wait.
    Pending<Boolean> flat = stages.isFlat();
    stages.provenance().clear();
    Optional<T> value =
        stages.isResident() || !flat.get()
            ? Optional.of(task.measure().apply(seen))
            : Optional.empty();
    if (flat.get()) {
      String cause = "every pixel is the same, so there is nothing to judge";
      return failed(name, task, new InputException(Status.FLAT, cause, width, height), backend);
    }
    Result.Builder result =
        task.result(name, stages.provenance().name(backend)).size(width, height);
    // Scaling to a screen adds blur and hides noise, so causes come from the picture's own pixels.
    result.explanation(task.explainer().map(explainer -> explainer.apply(stages)));
    if (task.hashed()) {
      int detail = DetailCount.of(stages.picture().pixels(), stages.picture().width());
      Picture square = OpenCv.resize(stages.picture(), PerceptualHash.SIDE, PerceptualHash.SIDE);
      result.hash(Optional.of(PerceptualHash.of(square.pixels(), detail).toString()));
    }
    stages.clock().charge(Stage.KERNELS);
    return result.build(value);
  }

  private static <T> Result<T> failed(String name, Task<T> task, InputException e, String backend) {
    return e.fail(task.result(name, backend), name).build(Optional.empty());
  }
}
