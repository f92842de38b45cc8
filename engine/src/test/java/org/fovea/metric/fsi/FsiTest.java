package org.fovea.metric.fsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fovea.Fixtures;
import org.fovea.FsiOptions;
import org.fovea.MapKind;
import org.fovea.Picture;
import org.fovea.Predictor;
import org.fovea.Source;
import org.fovea.input.InputException;
import org.fovea.kernels.Filters;
import org.fovea.metric.Selection;
import org.fovea.pixels.OpenCv;
import org.fovea.pixels.Pictures;
import org.fovea.testkit.Golden;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FsiTest {
  @ParameterizedTest
  @EnumSource
  void meetsTheGoldenSaliency(Golden.Folder folder) throws IOException, InputException {
    for (Golden golden : folder.withMaps()) {
      double[] expected =
          Arrays.stream(Files.readString(golden.beside(".gbvs.csv")).strip().split("[,\\s]+"))
              .mapToDouble(Double::parseDouble)
              .toArray();
      assertThat(Gbvs.map(Fixtures.read(golden.image())).values())
          .containsExactly(Filters.toFloats(expected), within(1e-3f));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "SPARSE, 6, GBVS, 0.3",
    "SPARSE, 2, SIGNATURE, 0.5",
    "AR, 6, GBVS, 1",
    "AR, 6, NONE, 0.3"
  })
  void distanceGrowsWithBlur(
      Predictor predictor, int sparsity, FsiOptions.Saliency saliency, double share) {
    FsiOptions options = new FsiOptions(predictor, sparsity, saliency, share);
    Picture original = Fixtures.leaves(160, 140, 1);
    ToDoubleFunction<Picture> signature =
        picture -> Fixtures.ENGINE.signature(Source.of("", picture), options).orThrow();
    assertThat(
            Stream.of(0.7, 1.5, 4.0)
                .map(
                    sigma ->
                        signature.applyAsDouble(original)
                            - signature.applyAsDouble(OpenCv.blur(original, sigma)))
                .toList())
        .isSorted()
        .allMatch(distance -> distance > 0.1);
  }

  @ParameterizedTest
  @CsvSource({"SALIENCY, GBVS", "SALIENCY, SIGNATURE", "SHARPNESS, NONE", "RESIDUAL, NONE"})
  void mapsStandOutWhereTheDetailIs(MapKind kind, FsiOptions.Saliency saliency) {
    int[] detail = Fixtures.leaves(256, 160, 1).pixels();
    int[] pixels = new int[detail.length];
    Arrays.setAll(
        pixels,
        i ->
            Math.abs(i % 256 - 70) < 25 && Math.abs(i / 256 - 80) < 25
                ? detail[i * 7 % detail.length]
                : 0x808080);
    Picture map =
        Fixtures.ENGINE
            .map(
                Source.of("", Picture.ofRgb(pixels, 256, 160)),
                kind,
                new FsiOptions(Predictor.SPARSE, 6, saliency, 0.3))
            .orThrow();
    int none = kind == MapKind.RESIDUAL ? 128 : 0;
    IntToDoubleFunction strength =
        left ->
            Arrays.stream(Pictures.crop(map, left, 60, 40, 40).pixels())
                .map(p -> Math.abs((p & 255) - none))
                .average()
                .orElseThrow();
    assertThat(strength.applyAsDouble(50)).isGreaterThan(10 + 3 * strength.applyAsDouble(190));
  }

  @Property(tries = 50, seed = "1")
  void selectionEqualsSorting(@ForAll long seed, @ForAll @IntRange(min = 1, max = 60) int rank) {
    float[] values =
        Filters.toFloats(new Random(seed).ints(60, -20, 20).mapToDouble(i -> i * 0.37).toArray());
    float found = Selection.kthLargest(values, rank);
    Arrays.sort(values);
    assertThat(found).isEqualTo(values[60 - rank]);
  }
}
