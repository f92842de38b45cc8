package org.fovea.metric.sfa;

import java.nio.FloatBuffer;
import java.util.EnumSet;
import java.util.List;

/** The paper's three ways to describe a set of patches. */
enum Aggregation {
  MEAN_AND_DEVIATION,
  QUANTILES,
  MOMENTS;

  private List<Statistic> statistics() {
    return switch (this) {
      case MEAN_AND_DEVIATION -> List.of(Statistic.MEAN, Statistic.DEVIATION);
      case QUANTILES -> List.copyOf(EnumSet.range(Statistic.QUARTILE0, Statistic.QUARTILE4));
      case MOMENTS ->
          List.of(Statistic.MEAN, Statistic.MOMENT2, Statistic.MOMENT3, Statistic.MOMENT4);
    };
  }

  /** This aggregation's features, from those of a layer that begin at {@code start}. */
  float[] select(float[] features, int start, int channels) {
    FloatBuffer selected = FloatBuffer.allocate(statistics().size() * channels);
    statistics()
        .forEach(
            statistic -> selected.put(features, start + statistic.ordinal() * channels, channels));
    return selected.array();
  }

  /** The reverse of {@link #select}: adds weights on its features to weights on the layer's. */
  void addBack(float[] selected, double factor, float[] layer, int channels) {
    List<Statistic> statistics = statistics();
    for (int i = 0; i < selected.length; i++) {
      layer[statistics.get(i / channels).ordinal() * channels + i % channels] +=
          (float) (factor * selected[i]);
    }
  }
}
