package org.fovea.metric.backward;

import java.util.List;
import java.util.stream.Stream;
import org.fovea.Picture;
import org.fovea.kernels.Pending;
import org.fovea.metric.Extractor;
import org.fovea.models.algebra.Vectors;
import org.fovea.pixels.FixedViews;
import org.fovea.pixels.Pictures;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;

/**
 * The backbone's features of one view, whose cost does not grow with the picture, and then those of
 * {@code fused}, which see the fine faults that shrinking hides.
 *
 * @param patch a shorter side is mirrored out to this
 */
record LayersAndStatistics(PooledLayers backbone, int patch, StatisticsAndNetwork joint)
    implements Extractor {
  @Override
  public Task.Needs needs() {
    return joint.needs().holding(backbone.needs().networkBytes());
  }

  @Override
  public List<String> names() {
    return Stream.concat(backbone.names().stream(), joint.names().stream()).toList();
  }

  @Override
  public float[] extract(Stages stages) {
    Pending<float[]> fine = joint.queue(stages);
    Picture view = FixedViews.within(StatisticsAndNetwork.prepared(stages), backbone.side());
    Pending<float[]> coarse = backbone.queue(stages, Pictures.mirroredTo(view, patch));
    return Vectors.joined(coarse.get(), fine.get());
  }
}
