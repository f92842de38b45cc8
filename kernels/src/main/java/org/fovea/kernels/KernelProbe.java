package org.fovea.kernels;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each kernel as a function from a picture to numbers, so that back ends can be compared. */
public enum KernelProbe {
  GRAY(0, 1, (k, raster, gray) -> samples(k, gray)),
  CHANNEL(0, 1, (k, raster, gray) -> samples(k, k.channel(raster, Channel.YELLOW_BLUE))),
  HALVE(1e-3, 1, (k, raster, gray) -> samples(k, k.halve(k.halve(gray)))),
  PACK(0, 1, KernelProbe::pack),
  AR(1e-3, 1, (k, raster, gray) -> samples(k, k.predictAr(gray))),
  SPARSE(1e-3, 8, (k, raster, gray) -> samples(k, k.predictSparse(gray, 6))),
  SPARSE_DEEP(2e-3, 8, (k, raster, gray) -> samples(k, k.predictSparse(gray, 12))),
  RESIDUALS(0, 1, KernelProbe::residuals),
  MSCN(2e-3, 1, (k, raster, gray) -> samples(k, k.mscn(gray))),
  MOMENTS(1e-4, 1, KernelProbe::moments),
  NEIGHBOURS(0.005, 1, KernelProbe::neighbours),
  DEGRADATION(1e-4, 41, KernelProbe::degradation),
  WAVELET(1e-3, 1, KernelProbe::wavelet),
  SHARPNESS(1e-4, 16, (k, raster, gray) -> k.sharpness(gray).get()),
  PROJECTION(1e-3, 16, (k, raster, gray) -> k.blockDeviations(raster, Noise.BASIS).get()),
  TILES(1e-4, 1, KernelProbe::tiles),
  POOLING(1e-4, 10, KernelProbe::pooling),
  STEPS(0, 1, KernelProbe::steps);

  private interface Measure {
    double[] of(Kernels kernels, Raster raster, Plane gray);
  }

  private static final class Noise {
    static final BlockBasis BASIS = basis();

    private static BlockBasis basis() {
      float[] weights = new float[BlockBasis.ROWS * BlockBasis.LENGTH];
      SplittableRandom random = new SplittableRandom(1);
      for (int i = 0; i < weights.length; i++) {
        weights[i] = (float) random.nextDouble(-0.01, 0.01);
      }
      return new BlockBasis(weights);
    }
  }

  /** Every kind of summary and every operation, on all three grids. */
  private static final class Summaries {
    static final TilePooling ALL = all();

    private static TilePooling all() {
      TileFormula signed = TileFormula.of(2, TileStatistic.MEAN);
      TileFormula detail = TileFormula.of(TileStatistic.STEP_X).plus(0.25f).log2();
      TileFormula mixed =
          TileFormula.of(1, TileStatistic.MIN)
              .minus(signed.abs().sqrt().times(detail.min(signed).atLeast(-3)))
              .over(TileFormula.of(TileStatistic.MAX).plus(16));
      return new TilePooling(
          List.of(
              new TileSummary(TileSummary.Kind.BANDS, detail, 0, 10, 35, 65, 90, 98, 100),
              new TileSummary(TileSummary.Kind.MEAN, mixed),
              new TileSummary(TileSummary.Kind.DEVIATION, signed),
              new TileSummary(TileSummary.Kind.BANDS, mixed, 0, 15, 85, 100),
              new TileSummary(TileSummary.Kind.CENTRE_EXCESS, detail)));
    }
  }

  /** The largest {@link #error} that is right. */
  public final double tolerance;

  /** The shortest side that the kernel takes. */
  public final int minimumSide;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
  private final Measure measure;

  KernelProbe(double tolerance, int minimumSide, Measure measure) {
    this.tolerance = tolerance;
    this.minimumSide = minimumSide;
    this.measure = measure;
  }

  /** Those that a back end has kernels for. */
  public static List<KernelProbe> of(Backend backend) {
    try (Kernels kernels = backend.open()) {
      return Stream.of(values())
          .filter(probe -> kernels instanceof HostKernels || (probe != POOLING && probe != STEPS))
          .toList();
    }
  }

  /** Uploads the picture, runs the kernel and reads its result back. */
  public double[] run(Backend backend, TestPicture picture) {
    try (Kernels kernels = backend.open()) {
      Raster raster = kernels.upload(picture.pixels(), picture.width(), picture.height());
      return measure.of(kernels, raster, kernels.gray(raster));
    }
  }

  /**
   * The largest difference; for the predictions, the largest over the best 99% of pixels, since
   * near-ties and the conditioning threshold may move the rest.
   */
  public double error(double[] expected, double[] actual) {
    if (expected.length != actual.length || Arrays.stream(actual).anyMatch(Double::isNaN)) {
      return Double.POSITIVE_INFINITY;
    }
    double[] errors = new double[expected.length];
    Arrays.setAll(errors, i -> Math.abs(expected[i] - actual[i]));
    Arrays.sort(errors);
    int spared = this == AR || this == SPARSE || this == SPARSE_DEEP ? errors.length / 100 : 0;
    return errors.length == 0 ? 0 : errors[errors.length - 1 - spared];
  }

  private static double[] samples(Kernels kernels, Plane plane) {
    return converted(sample -> sample, kernels.download(plane));
  }

  private static double[] pack(Kernels k, Raster raster, Plane gray) {
    Plane signed = k.channel(raster, Channel.YELLOW_BLUE);
    return samples(k, k.gray(k.pack(signed, gray, k.channel(raster, Channel.RED))));
  }

  private static double[] residuals(Kernels k, Raster raster, Plane gray) {
    Plane halves = k.channel(raster, Channel.YELLOW_BLUE);
    BitSet chosen = new BitSet();
    IntStream.range(0, gray.width() * gray.height())
        .filter(i -> i * 3 % 71 < 50)
        .forEach(chosen::set);
    return Pending.all(
            List.of(
                k.residualHistogram(halves, gray, Binning.NEAREST),
                k.residualHistogram(halves, gray, Binning.FLOOR),
                k.residualHistogram(halves, gray, Binning.NEAREST, chosen)))
        .get()
        .stream()
        .flatMapToInt(Arrays::stream)
        .asDoubleStream()
        .toArray();
  }

  private static double[] moments(Kernels k, Raster raster, Plane gray) {
    Moments moments = k.moments(k.mscn(gray)).get();
    return new double[] {moments.meanMagnitude(), moments.meanSquare()};
  }

  private static double[] neighbours(Kernels k, Raster raster, Plane gray) {
    double pixels = (double) gray.width() * gray.height();
    return Arrays.stream(k.neighbourHistograms(k.mscn(gray)).get())
        .mapToDouble(n -> n / pixels)
        .toArray();
  }

  private static double[] degradation(Kernels k, Raster raster, Plane gray) {
    return IntStream.of(3, 7, 11)
        .mapToDouble(w -> k.structuralDegradation(gray, w).get())
        .toArray();
  }

  private static double[] wavelet(Kernels k, Raster raster, Plane gray) {
    WaveletEnergies energies = k.waveletEnergies(gray).get();
    return converted(Math::log1p, energies.x(), energies.y(), energies.xy());
  }

  private static double[] tiles(Kernels k, Raster raster, Plane gray) {
    Plane signed = k.channel(raster, Channel.YELLOW_BLUE);
    Pending<Tiles> large = k.download(k.tiles(gray, 16));
    Pending<Tiles> small = k.download(k.tiles(signed, 8));
    return converted(KernelProbe::compressed, large.get().values(), small.get().values());
  }

  /** Small tiles of whole numbers are exact on every back end, so only the pooling is compared. */
  private static double[] pooling(Kernels k, Raster raster, Plane gray) {
    TileGrid red = k.tiles(k.channel(raster, Channel.RED), 8);
    TileGrid signed = k.tiles(k.channel(raster, Channel.RED_GREEN), 8);
    return Arrays.stream(((HostKernels) k).pool(Summaries.ALL, k.tiles(gray, 8), red, signed).get())
        .map(KernelProbe::compressed)
        .toArray();
  }

  /** Makes a difference relative where values are large. */
  private static double compressed(double value) {
    return Math.copySign(Math.log1p(Math.abs(value)), value);
  }

  private static double[] steps(Kernels k, Raster raster, Plane gray) {
    StepProfiles profiles = ((HostKernels) k).stepProfiles(gray).get();
    return IntStream.concat(Arrays.stream(profiles.columns()), Arrays.stream(profiles.rows()))
        .asDoubleStream()
        .toArray();
  }

  private static double[] converted(DoubleUnaryOperator conversion, float[]... arrays) {
    DoubleStream.Builder values = DoubleStream.builder();
    for (float[] array : arrays) {
      for (float value : array) {
        values.add(conversion.applyAsDouble(value));
      }
    }
    return values.build().toArray();
  }
}
