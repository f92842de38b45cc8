package org.fovea.bench;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.bytedeco.opencv.opencv_core.Mat;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Stage;
import org.fovea.Status;
import org.fovea.image.ImageDecoder;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.pipeline.Pipeline;
import org.fovea.stages.StageClock;
import org.fovea.stages.Task;

/** The work of one request. It is called from several threads at once. */
public interface Workload extends AutoCloseable {
  /**
   * What a request reports.
   *
   * @param backend what did the arithmetic
   */
  record Done(String backend, Map<Stage, Duration> stages) {}

  /** Measures one input from the start, keeping nothing of earlier ones. */
  Done run(Source source) throws InputException, Unserved;

  /** Whether requests wait in a queue of its own, so that each must be sent when it is due. */
  default boolean hasQueue() {
    return false;
  }

  @Override
  default void close() {}

  /** The path that {@code fovea score} takes for each image. */
  static Workload of(Pipeline engine, Task<Double> task) {
    return source -> {
      StageClock clock = new StageClock();
      Result<Double> result = engine.analyse(source, List.of(task), clock).get(0);
      if (result.status() != Status.OK) {
        throw InputException.of(result);
      }
      return new Done(result.backend(), clock.times());
    };
  }

  /** OpenCV's BRISQUE behind Fovea's decoder. The copy into OpenCV counts as the upload. */
  static Workload brisque(SizeGate gate) {
    Brisque brisque = new Brisque();
    return new Workload() {
      @Override
      public Done run(Source source) throws InputException {
        StageClock clock = new StageClock();
        Picture picture = ImageDecoder.decode(source, gate);
        clock.charge(Stage.DECODE);
        try (Mat image = Brisque.prepare(picture)) {
          clock.charge(Stage.UPLOAD);
          brisque.score(image);
        } catch (RuntimeException e) {
          throw InputException.unreadable("BRISQUE cannot score it");
        }
        clock.charge(Stage.KERNELS);
        return new Done("opencv", clock.times());
      }

      @Override
      public void close() {
        brisque.close();
      }
    };
  }
}
