package org.fovea;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fovea.input.InputException;
import org.fovea.pixels.OpenCv;
import org.fovea.testkit.Golden;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EngineTest {
  private static final List<Model> MODELS =
      Stream.of(Metric.FUSED, Metric.BQIC, Metric.LLHS, Metric.VNM).map(Model::shipped).toList();
  private static final Picture PICTURE = Fixtures.leaves(203, 149, 1);

  private static List<Double> scores(EngineOptions options) {
    try (Engine engine = Engine.open(options)) {
      return engine.score(Source.of("", PICTURE), MODELS).stream().map(Result::orThrow).toList();
    }
  }

  @ParameterizedTest
  @CsvSource({"SYNTHETIC, VECTOR", "SYNTHETIC, REFERENCE", "KODAK, VECTOR", "KODAK, REFERENCE"})
  void meetsTheGoldenFeatures(Golden.Folder folder, BackendChoice backend) throws IOException {
    try (Engine engine = Engine.open(EngineOptions.defaults().withBackend(backend))) {
      for (Golden golden : folder.cases()) {
        Source source = Source.of(golden.image());
        Map<String, Double> found =
            new HashMap<>(engine.features(source, Model.shipped(Metric.BQIC)).orThrow());
        found.put("fsi_signature", engine.signature(source, FsiOptions.DEFAULT).orThrow());
        assertThat(found).hasSameSizeAs(golden.values());
        golden
            .values()
            .forEach(
                (name, value) ->
                    assertThat(found.get(name))
                        .as("%s of %s", name, golden.image())
                        .isCloseTo(value, within(Golden.tolerance(name))));
      }
    }
  }

  @Test
  void scoresDependOnNeitherThreadsNorBackend() {
    EngineOptions vector = EngineOptions.defaults().withBackend(BackendChoice.VECTOR);
    List<Double> expected = scores(vector.withThreads(1));
    assertThat(scores(vector.withThreads(5))).isEqualTo(expected);
    assertThat(scores(EngineOptions.defaults())).isEqualTo(expected);
    assertThat(scores(vector.withBackend(BackendChoice.REFERENCE)))
        .zipSatisfy(expected, (slow, fast) -> assertThat(slow).isCloseTo(fast, within(0.05)));
  }

  @Test
  void aPathBytesAndPixelsGiveOneScore(@TempDir Path folder) throws IOException {
    byte[] png = OpenCv.png(PICTURE);
    int stride = PICTURE.width() * 3 + 5;
    ByteBuffer buffer = ByteBuffer.allocate(stride * PICTURE.height());
    for (int i = 0; i < 3 * PICTURE.pixels().length; i++) {
      buffer.put(
          i / (stride - 5) * stride + i % (stride - 5),
          (byte) (PICTURE.pixels()[i / 3] >> i % 3 * 8));
    }
    Engine engine = Fixtures.ENGINE;
    assertThat(engine.score(Files.write(folder.resolve("a.png"), png)).orThrow())
        .isEqualTo(engine.score(png).orThrow())
        .isEqualTo(
            engine
                .score(
                    Picture.of(
                        buffer, Picture.Layout.BGR, PICTURE.width(), PICTURE.height(), stride))
                .orThrow());
  }

  @Property(tries = 25, seed = "1")
  void everySizeGivesAScoreInRangeOrAStatus(
      @ForAll @IntRange(min = 1, max = 140) int width,
      @ForAll @IntRange(min = 1, max = 140) int height,
      @ForAll boolean nearlyBlack) {
    int[] oneDot = new int[width * height];
    oneDot[0] = 1;
    Source source =
        Source.of(
            "p",
            nearlyBlack ? Picture.ofRgb(oneDot, width, height) : Fixtures.leaves(width, height, 2));
    List<Result<Double>> results = new ArrayList<>(Fixtures.ENGINE.score(source, MODELS));
    for (FsiOptions.Saliency saliency : FsiOptions.Saliency.values()) {
      results.add(
          Fixtures.ENGINE.signature(source, new FsiOptions(Predictor.AR, 6, saliency, 0.3)));
    }
    for (Result<Double> result : results) {
      if (result.status() != Status.TOO_SMALL) {
        assertThat(result.orThrow()).isBetween(0.0, 100.0);
      }
    }
  }

  @Test
  void aBatchKeepsItsOrderAndGoesOnPastBadInputs() {
    List<Source> sources =
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    i % 7 == 3
                        ? Source.of("n" + i, new byte[5])
                        : Source.of("n" + i, Fixtures.leaves(20 + i % 5 * 60, 64, i)))
            .toList();
    List<Result<Double>> results = new ArrayList<>();
    Fixtures.ENGINE.scoreAll(sources, MODELS.subList(0, 1), results::add);
    assertThat(results)
        .isEqualTo(
            sources.stream().map(source -> Fixtures.ENGINE.score(source, MODELS.get(0))).toList());
    assertThat(results.get(3).error()).startsWith("n3: it is not an image");
  }

  @Test
  void anEndlessBatchIsReadOnlyALittleAheadAndStopsWhenTheConsumerThrows() {
    AtomicInteger taken = new AtomicInteger();
    Iterable<Source> endless =
        () ->
            Stream.generate(() -> Source.of("n" + taken.incrementAndGet(), new byte[1])).iterator();
    try (Engine engine = Engine.open(EngineOptions.defaults().withThreads(2))) {
      assertThatThrownBy(() -> engine.scoreAll(endless, MODELS, Result::orThrow))
          .hasMessageStartingWith("n1:");
    }
    assertThat(taken).hasValueLessThan(40);
  }

  @Test
  void aClosedEngineSaysSo() {
    Engine engine = Engine.open();
    engine.close();
    engine.close();
    assertThatThrownBy(() -> engine.score(PICTURE)).hasMessage("the engine is closed");
  }

  @Test
  void aLargePictureIsJudgedAtViewingSize() {
    Picture frame = Fixtures.leaves(1920, 1080, 3);
    int[] doubled = new int[3840 * 2160];
    Arrays.setAll(doubled, i -> frame.pixels()[i / 3840 / 2 * 1920 + i % 3840 / 2]);
    Result<Double> large = Fixtures.ENGINE.score(Picture.ofRgb(doubled, 3840, 2160));
    assertThat(large.width()).isEqualTo(3840);
    assertThat(large.value()).isEqualTo(Fixtures.ENGINE.score(frame).value());
  }

  @Test
  void risingFaultsLowerTheDefaultScoreOfUnseenPhotographs() throws InputException {
    Iterable<Source> photographs = Source.images(List.of(TestData.external("photos")));
    assertThat(Fixtures.fallingShare(Fixtures.ENGINE, MODELS.get(0), photographs))
        .isGreaterThanOrEqualTo(0.95);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "FSI")
  void shippedModelsAreSmallAndHaveAFullCard(Metric metric) {
    Model model = Model.shipped(metric);
    assertThat(model.toBytes().length).isLessThan(5_000_000);
    assertThat(model.card())
        .containsKeys("preprocessing", "trained-on", "credit", "command")
        .containsEntry("highest", "100");
    assertThat(model.card().get("accuracy")).contains("SROCC");
  }
}
