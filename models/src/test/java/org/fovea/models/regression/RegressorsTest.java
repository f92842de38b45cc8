package org.fovea.models.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.file.ModelFile;
import org.fovea.models.file.Parameters;
import org.fovea.models.network.BoostedNetworks;
import org.fovea.models.network.Committee;
import org.fovea.models.network.RankedNetworks;
import org.fovea.models.network.StackedAutoencoder;
import org.fovea.models.statistics.Agreement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each regressor learns a curved function of a few noisy features, and survives its file. */
class RegressorsTest {
  private record Kind(Function<Samples, Regressor> fit, Function<Parameters, Regressor> load) {}

  private static final RankedNetworks RANKED =
      new RankedNetworks(Scaling.Compression.NONE, 2, List.of(16), 0.05, 4e-3);

  private static Samples samples(int count, long seed) {
    Random random = new Random(seed);
    List<float[]> features = new ArrayList<>();
    double[] scores = new double[count];
    for (int i = 0; i < count; i++) {
      double quality = random.nextDouble();
      features.add(
          Vectors.toFloats(
              IntStream.range(0, 12)
                  .mapToDouble(k -> 1 + Math.pow(quality, 1 + k % 3) + 0.05 * random.nextGaussian())
                  .toArray()));
      scores[i] = 20 + 60 * Math.sin(1.5 * quality);
    }
    return Samples.of(features, scores, IntStream.range(0, count).toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"svr", "autoencoder", "boosted", "ranked"})
  void learnsRepeatablyAndIsStoredWhole(String name) {
    Kind kind =
        switch (name) {
          case "svr" -> new Kind(s -> SvrSearch.fit(s, Scaling.Compression.ROOT, 1), Svr::load);
          case "autoencoder" -> new Kind(s -> StackedAutoencoder.fit(s, 1), Committee::load);
          case "boosted" -> new Kind(s -> BoostedNetworks.fit(s, 1), Committee::load);
          default -> new Kind(s -> RANKED.fit(s, 1), Committee::load);
        };
    Samples unseen = samples(40, 2);
    Regressor regressor = kind.fit.apply(samples(80, 1));
    double[] predicted = unseen.features().stream().mapToDouble(regressor::predict).toArray();
    // Guessing the mean would miss by 19.
    assertThat(Agreement.rmse(predicted, unseen.scores())).isLessThan(6);

    Parameters parameters = new Parameters();
    kind.fit.apply(samples(80, 1)).store(parameters);
    Regressor loaded =
        kind.load.apply(
            ModelFile.parse(new ModelFile(Map.of(), parameters, new long[0]).toBytes())
                .parameters());
    assertThat(unseen.features().stream().mapToDouble(loaded::predict).toArray())
        .isEqualTo(predicted);
  }

  @Test
  void laddersTeachAFaultThatNoRatingShows() {
    Samples rated = samples(80, 1);
    Function<float[], List<float[]>> ladder =
        clean ->
            IntStream.range(0, 4)
                .mapToObj(
                    step -> {
                      float[] faulty = clean.clone();
                      faulty[0] += step;
                      return faulty;
                    })
                .toList();
    Regressor regressor =
        RANKED.fit(
            new Samples(
                rated.features(),
                rated.scores(),
                rated.groups(),
                rated.weights(),
                rated.features().stream().map(ladder).toList()),
            1);
    for (float[] clean : samples(10, 3).features()) {
      assertThat(ladder.apply(clean).stream().map(regressor::predict).toList())
          .isSortedAccordingTo(Comparator.reverseOrder());
    }
  }
}
