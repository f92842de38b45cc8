package org.fovea.metric.backward;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.fovea.kernels.HostKernels;
import org.fovea.kernels.Pending;
import org.fovea.kernels.TileFormula;
import org.fovea.kernels.TileGrid;
import org.fovea.kernels.TilePooling;
import org.fovea.kernels.TileSummary;

/** Named features that the kernels pool from tiles in one call. */
final class PooledFeatures {
  /** Where bands of rank start and end, in percent. */
  enum Bands {
    FINE(0, 10, 35, 65, 90, 98, 100),
    COARSE(0, 15, 85, 100);

    @SuppressWarnings("ImmutableEnumChecker") // It is never changed.
    private final int[] percents;

    Bands(int... percents) {
      this.percents = percents;
    }
  }

  /** Lists the features, in order. */
  static final class Builder {
    private final List<TileSummary> summaries = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final List<DoubleUnaryOperator> finishes = new ArrayList<>();

    /** The mean of each band of ranks. */
    Builder bands(String name, TileFormula formula, Bands bands) {
      int[] percents = bands.percents;
      summaries.add(new TileSummary(TileSummary.Kind.BANDS, formula, percents));
      for (int band = 0; band + 1 < percents.length; band++) {
        names.add(name + "_p" + percents[band] + "to" + percents[band + 1]);
        finishes.add(DoubleUnaryOperator.identity());
      }
      return this;
    }

    Builder add(String name, TileSummary.Kind kind, TileFormula formula) {
      return add(name, kind, formula, DoubleUnaryOperator.identity());
    }

    /** One number, which {@code finish} turns into the feature. */
    Builder add(
        String name, TileSummary.Kind kind, TileFormula formula, DoubleUnaryOperator finish) {
      summaries.add(new TileSummary(kind, formula));
      names.add(name);
      finishes.add(finish);
      return this;
    }

    PooledFeatures build() {
      return new PooledFeatures(this);
    }
  }

  private final TilePooling pooling;
  private final List<String> names;
  private final List<DoubleUnaryOperator> finishes;

  private PooledFeatures(Builder builder) {
    pooling = new TilePooling(builder.summaries);
    names = List.copyOf(builder.names);
    finishes = List.copyOf(builder.finishes);
  }

  List<String> names(String prefix) {
    return names.stream().map(name -> prefix + name).toList();
  }

  Pending<double[]> of(HostKernels kernels, TileGrid... grids) {
    return kernels.pool(pooling, grids).map(this::finished);
  }

  private double[] finished(double[] pooled) {
    double[] features = new double[pooled.length];
    for (int i = 0; i < features.length; i++) {
      features[i] = finishes.get(i).applyAsDouble(pooled[i]);
    }
    return features;
  }
}
