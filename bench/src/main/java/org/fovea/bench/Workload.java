package org.fovea.bench;

import java.util.List;
import org.bytedeco.opencv.opencv_core.Mat;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.image.ImageDecoder;
import org.fovea.image.InputException;
import org.fovea.image.SizeGate;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.StageClock;
import org.fovea.pipeline.Task;

/** The work of one request. It is called from several threads at once. */
public interface Workload extends AutoCloseable {
  /**
   * Measures one input from the start, keeping nothing of earlier ones.
   *
   * @return the back end that did the arithmetic
   */
  String run(Source source, StageClock clock) throws InputException;

  @Override
  default void close() {}

  /** The path that {@code fovea score} takes for each image. */
  static Workload of(LocalEngine engine, Task<Double> task) {
    return (source, clock) -> {
      Result<Double> result = engine.analyse(source, List.of(task), clock).get(0);
      if (result.status() != Status.OK) {
        throw InputException.of(result);
      }
      return result.backend();
    };
  }

  /** OpenCV's BRISQUE behind Fovea's decoder. The copy into OpenCV counts as the upload. */
  static Workload brisque(SizeGate gate) {
    Brisque brisque = new Brisque();
    return new Workload() {
      @Override
      public String run(Source source, StageClock clock) throws InputException {
        Picture picture = ImageDecoder.decode(source, gate);
        clock.charge(StageClock.Stage.DECODE);
        try (Mat image = Brisque.prepare(picture)) {
          clock.charge(StageClock.Stage.UPLOAD);
          brisque.score(image);
        } catch (RuntimeException e) {
          throw InputException.unreadable("BRISQUE cannot score it");
        }
        clock.charge(StageClock.Stage.KERNELS);
        return "opencv";
      }

      @Override
      public void close() {
        brisque.close();
      }
    };
  }
}
