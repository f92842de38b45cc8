package org.fovea.metric.vnm;

import java.util.List;
import java.util.stream.IntStream;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Filters;
import org.fovea.metric.Extractor;
import org.fovea.metric.Fit;
import org.fovea.metric.Learner;
import org.fovea.metric.Method;
import org.fovea.metric.Settings;
import org.fovea.models.network.BoostedNetworks;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.pipeline.Networks;
import org.fovea.pipeline.Stages;

/** The visual neuron matrix of Chang, Bi and Chen: how much each of 128 learned filters varies. */
public final class Vnm implements Method {
  @Override
  public int featureVersion() {
    return 1;
  }

  @Override
  public List<Learner> learners() {
    return List.of(Learner.NETWORK, Learner.SVR);
  }

  @Override
  public Extractor extractor(Settings settings, Networks networks) {
    return new Features(new BlockBasis(settings.matrix()));
  }

  @Override
  public Fit fit(Settings settings, Extractor extractor, Samples samples, long seed) {
    return Fit.networkOrSvr(settings, samples, seed, BoostedNetworks::fit, Scaling.Compression.LOG);
  }

  private record Features(BlockBasis basis) implements Extractor {
    /** A deviation needs several blocks. */
    @Override
    public int minimumSide() {
      return 2 * BlockBasis.SIDE;
    }

    @Override
    public List<String> names() {
      return IntStream.range(0, BlockBasis.ROWS).mapToObj(i -> "neuron_" + i).toList();
    }

    @Override
    public float[] extract(Stages stages) {
      return Filters.toFloats(stages.kernels().blockDeviations(stages.raster(), basis));
    }
  }
}
