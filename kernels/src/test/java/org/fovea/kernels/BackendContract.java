package org.fovea.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fovea.kernels.selection.Backends;
import org.fovea.testkit.Golden;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every fast back end must do: agree with the reference, and with the golden values. */
public abstract class BackendContract {
  private static final Backend REFERENCE = Backends.reference();

  protected abstract Backend backend();

  @Test
  void isNotTheReferenceItself() {
    assertThat(backend().name()).isNotEqualTo(REFERENCE.name());
  }

  @Property(tries = 30, seed = "1")
  void agreesOnTinyPictures(
      @ForAll Scene scene,
      @ForAll @IntRange(min = 1, max = 19) int width,
      @ForAll @IntRange(min = 1, max = 19) int height,
      @ForAll long seed) {
    agrees(scene.picture(width, height, seed));
  }

  @Property(tries = 12, seed = "2")
  void agreesOnOddSizes(
      @ForAll Scene scene,
      @ForAll @IntRange(min = 41, max = 131) int width,
      @ForAll @IntRange(min = 41, max = 70) int height,
      @ForAll long seed) {
    agrees(scene.picture(width, height, seed));
  }

  @ParameterizedTest
  @EnumSource
  void agreesOnEveryScene(Scene scene) {
    agrees(scene.picture(99, 43, 7));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1, 75", "75, 1", "96, 32", "97, 33", "290, 18", "18, 370"})
  void agreesAcrossStripAndBlockEdges(int width, int height) {
    agrees(TestPicture.leaves(width, height, 3));
  }

  @ParameterizedTest
  @EnumSource
  void meetsTheGoldenPredictions(Golden.Folder folder) throws IOException {
    meetsGolden(backend(), folder);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 12, Dictionary.MAX_ATOMS})
  void agreesAtOtherSparsities(int atoms) {
    TestPicture picture = TestPicture.leaves(43, 21, 5);
    assertThat(
            KernelProbe.SPARSE.error(
                sparse(REFERENCE, picture, atoms), sparse(backend(), picture, atoms)))
        .isLessThan(2e-3);
  }

  @Property(tries = 10, seed = "4")
  void theShortcutsGiveWhatTheirStepsDo(
      @ForAll @IntRange(min = 8, max = 90) int width,
      @ForAll @IntRange(min = 8, max = 80) int height,
      @ForAll long seed) {
    BitSet chosen = new BitSet();
    new SplittableRandom(seed).ints(5, 0, width * height).forEach(chosen::set);
    chosen.set(width * height - 10, width * height);
    try (Kernels k = backend().open()) {
      Raster raster = k.upload(TestPicture.leaves(width, height, seed).pixels(), width, height);
      assertThat(k.download(k.halve(raster, Channel.YELLOW_BLUE)))
          .isEqualTo(k.download(k.halve(k.channel(raster, Channel.YELLOW_BLUE))));
      Plane gray = k.gray(raster);
      assertThat(k.sparseResidualHistogram(gray, 6, Binning.NEAREST, () -> chosen).get())
          .isEqualTo(
              k.residualHistogram(gray, k.predictSparse(gray, 6), Binning.NEAREST, chosen).get());
    }
  }

  @Test
  void givesTheSameAfterOtherPictures() {
    TestPicture picture = TestPicture.leaves(47, 45, 1);
    for (KernelProbe probe : KernelProbe.of(backend())) {
      double[] first = probe.run(backend(), picture);
      probe.run(backend(), Scene.NOISE.picture(64, 50, 2));
      assertThat(probe.run(backend(), picture)).as("%s", probe).isEqualTo(first);
    }
  }

  /** More tiles and patches than a GPU's block has threads, and several sharpest ones. */
  @ParameterizedTest
  @EnumSource
  void poolsLargerMaps(Scene scene) {
    TestPicture picture = scene.picture(203, 157, 4);
    for (KernelProbe probe :
        KernelProbe.of(backend()).stream()
            .filter(List.of(KernelProbe.POOLING, KernelProbe.SHARPNESS)::contains)
            .toList()) {
      assertThat(probe.error(probe.run(REFERENCE, picture), probe.run(backend(), picture)))
          .as("%s", probe)
          .isLessThanOrEqualTo(probe.tolerance);
    }
  }

  @Test
  void poolsKnownTiles() {
    // Four tiles in a row, which are even at 10, 20, 30 and 100.
    int[] levels = {10, 20, 30, 100};
    int[] pixels = new int[34 * 10];
    Arrays.setAll(pixels, i -> 0x010101 * levels[Math.min(3, Math.max(0, i % 34 - 1) / 8)]);
    TileFormula mean = TileFormula.of(TileStatistic.MEAN);
    TilePooling pooling =
        new TilePooling(
            List.of(
                new TileSummary(TileSummary.Kind.MEAN, mean.times(2).plus(1)),
                new TileSummary(TileSummary.Kind.DEVIATION, mean),
                new TileSummary(TileSummary.Kind.CENTRE_EXCESS, mean),
                new TileSummary(TileSummary.Kind.BANDS, mean, 0, 10, 60, 100)));
    double centre = (49 * (10 + 100) + 225 * (20 + 30)) / (2.0 * (49 + 225));
    Backend own = KernelProbe.of(backend()).contains(KernelProbe.POOLING) ? backend() : REFERENCE;
    for (Backend backend : List.of(REFERENCE, own)) {
      try (HostKernels kernels = (HostKernels) backend.open()) {
        TileGrid grid = kernels.tiles(kernels.gray(kernels.upload(pixels, 34, 10)), 8);
        assertThat(kernels.pool(pooling, grid).get())
            .containsExactly(
                new double[] {81, Math.sqrt(1250), centre - 40, 10, 19, 73.75}, within(1e-4));
      }
    }
  }

  @Test
  void resultsMayBeGotInAnyOrderAndOutliveTheirPlanes() {
    TestPicture picture = TestPicture.leaves(47, 45, 1);
    try (Kernels kernels = backend().open()) {
      Plane gray = kernels.gray(kernels.upload(picture.pixels(), 47, 45));
      Moments expected = kernels.moments(kernels.mscn(gray)).get();
      Pending<Moments> first;
      try (Plane coefficients = kernels.mscn(gray)) {
        first = kernels.moments(coefficients);
      }
      Pending<Moments> second = kernels.moments(kernels.predictSparse(gray, 1));
      assertThat(second.get()).isNotEqualTo(expected);
      assertThat(first.get()).isEqualTo(expected).isEqualTo(first.get());
    }
  }

  @Test
  void refusesWhatAKernelCannotTake() {
    try (Kernels kernels = backend().open()) {
      Raster raster = kernels.upload(new int[7 * 7], 7, 7);
      Plane gray = kernels.gray(raster);
      assertThatThrownBy(() -> kernels.predictSparse(gray, 6)).hasMessageContaining("at least 8");
      assertThatThrownBy(() -> kernels.structuralDegradation(gray, 3))
          .hasMessageContaining("at least 9");
      assertThatThrownBy(() -> kernels.upload(new int[3], 2, 2))
          .hasMessageContaining("do not fill");
      assertThatThrownBy(() -> kernels.residualHistogram(gray, kernels.halve(gray), Binning.FLOOR))
          .hasMessageContaining("differ in size");
    }
  }

  static void meetsGolden(Backend backend, Golden.Folder folder) throws IOException {
    assertThat(folder.withMaps()).isNotEmpty();
    for (Golden golden : folder.withMaps()) {
      BufferedImage image = ImageIO.read(golden.image().toFile());
      int width = image.getWidth();
      TestPicture picture =
          new TestPicture(
              image.getRGB(0, 0, width, image.getHeight(), null, 0, width),
              width,
              image.getHeight());
      assertThat(
              KernelProbe.AR.error(golden.floats(".ar.f32"), KernelProbe.AR.run(backend, picture)))
          .isLessThan(1e-3);
      assertThat(
              KernelProbe.SPARSE.error(
                  golden.floats(".omp.f32"), KernelProbe.SPARSE.run(backend, picture)))
          .isLessThan(1e-3);
    }
  }

  protected void agrees(TestPicture picture) {
    for (KernelProbe probe : KernelProbe.of(backend())) {
      if (Math.min(picture.width(), picture.height()) >= probe.minimumSide) {
        assertThat(probe.error(probe.run(REFERENCE, picture), probe.run(backend(), picture)))
            .as("%s at %dx%d", probe, picture.width(), picture.height())
            .isLessThanOrEqualTo(probe.tolerance);
      }
    }
  }

  private static double[] sparse(Backend backend, TestPicture picture, int atoms) {
    try (Kernels kernels = backend.open()) {
      Plane gray =
          kernels.gray(kernels.upload(picture.pixels(), picture.width(), picture.height()));
      float[] samples = kernels.download(kernels.predictSparse(gray, atoms));
      return IntStream.range(0, samples.length).mapToDouble(i -> samples[i]).toArray();
    }
  }
}
