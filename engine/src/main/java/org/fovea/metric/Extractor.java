package org.fovea.metric;

import java.util.List;
import org.fovea.pipeline.Stages;

/** Turns a picture into a fixed list of finite numbers. Implementations are thread-safe. */
public interface Extractor {
  /** Pictures with a shorter side are too small. */
  int minimumSide();

  List<String> names();

  float[] extract(Stages stages);
}
