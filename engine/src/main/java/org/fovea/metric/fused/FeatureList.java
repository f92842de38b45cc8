package org.fovea.metric.fused;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.fovea.kernels.Filters;

/** Named features, in the order in which they are added. */
final class FeatureList {
  private final List<String> names = new ArrayList<>();
  private final DoubleStream.Builder values = DoubleStream.builder();

  void add(String name, double value) {
    names.add(name);
    values.add(value);
  }

  /** Adds the mean of each band of ranks; see {@link RankBands}. */
  void addBands(String name, float[] map, RankBands bands) {
    double[] means = bands.means(map);
    for (int band = 0; band < means.length; band++) {
      add(name + "_" + bands.name(band), means[band]);
    }
  }

  List<String> names() {
    return List.copyOf(names);
  }

  float[] values() {
    return Filters.toFloats(values.build().toArray());
  }
}
