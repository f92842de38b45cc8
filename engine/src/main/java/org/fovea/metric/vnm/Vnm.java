package org.fovea.metric.vnm;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.fovea.Learner;
import org.fovea.Metric;
import org.fovea.Source;
import org.fovea.kernels.BlockBasis;
import org.fovea.kernels.Filters;
import org.fovea.kernels.Offload;
import org.fovea.metric.Choices;
import org.fovea.metric.Descriptor;
import org.fovea.metric.Extractor;
import org.fovea.metric.Features;
import org.fovea.metric.Fit;
import org.fovea.metric.Settings;
import org.fovea.metric.ShippedModels;
import org.fovea.models.file.Parameters;
import org.fovea.models.network.BoostedNetworks;
import org.fovea.models.regression.Samples;
import org.fovea.models.regression.Scaling;
import org.fovea.stages.Networks;
import org.fovea.stages.Stages;
import org.fovea.stages.Task;

/** The visual neuron matrix of Chang, Bi and Chen: how much each of 128 learned filters varies. */
public final class Vnm implements Descriptor {
  private static final String PHOTOGRAPHS = "learn-matrix";
  private static final String MATRIX = "matrix";

  @Override
  public List<Learner> learners() {
    return List.of(Learner.NETWORK, Learner.SVR);
  }

  @Override
  public Set<String> options() {
    return Set.of(PHOTOGRAPHS);
  }

  @Override
  public Features forTraining(Choices choices, Networks networks) {
    Optional<Path> folder = choices.get(PHOTOGRAPHS).map(Path::of);
    if (folder.isEmpty()) {
      return ShippedModels.of(Metric.VNM).settings().features();
    }
    List<Source> photographs = new ArrayList<>();
    Source.images(List.of(folder.get())).forEach(photographs::add);
    return new Version1(NeuronMatrix.learn(photographs, choices.gate(), choices.seed()));
  }

  @Override
  public Optional<Features> forModel(int version, Map<String, String> card, Parameters parameters) {
    return version == 1 ? Optional.of(new Version1(parameters.get(MATRIX))) : Optional.empty();
  }

  @Override
  public Fit fit(Settings settings, Extractor extractor, Samples samples, long seed) {
    return Fit.networkOrSvr(settings, samples, seed, BoostedNetworks::fit, Scaling.Compression.LOG);
  }

  private record Deviations(BlockBasis basis) implements Extractor {
    /** A deviation needs several blocks. */
    @Override
    public Task.Needs needs() {
      return Task.Needs.sidesOf(2 * BlockBasis.SIDE).offloading(Offload.JPEG);
    }

    @Override
    public List<String> names() {
      return IntStream.range(0, BlockBasis.ROWS).mapToObj(i -> "neuron_" + i).toList();
    }

    @Override
    public float[] extract(Stages stages) {
      return Filters.toFloats(stages.kernels().blockDeviations(stages.raster(), basis).get());
    }
  }

  private record Version1(float[] matrix) implements Features {
    @Override
    public int version() {
      return 1;
    }

    @Override
    public void store(Map<String, String> card, Parameters parameters) {
      parameters.put(MATRIX, matrix);
    }

    @Override
    public Extractor extractor(Networks networks) {
      return new Deviations(new BlockBasis(matrix));
    }
  }
}
