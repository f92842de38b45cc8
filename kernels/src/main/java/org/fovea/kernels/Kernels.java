package org.fovea.kernels;

import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The per-pixel stages of every metric, for one thread and one picture.
 *
 * <p>Planes, rasters and tiles live on the back end's device until they, or this scope, are closed.
 * A call may only queue its work, so whatever comes back to the caller is {@link Pending}. Samples
 * run from 0 to 255. No result depends on the number of threads. docs/methods.md has the formulas.
 */
public interface Kernels extends AutoCloseable {
  /** Takes pixels as 0xRRGGBB, row by row. The array must not change while the raster is open. */
  Raster upload(int[] pixels, int width, int height);

  /** Waits for a plane, and reads it back row by row. */
  float[] download(Plane plane);

  /** Reads tiles back. */
  Pending<Tiles> download(TileGrid grid);

  /** Luminance, rounded to whole numbers. */
  Plane gray(Raster raster);

  /** One colour channel, not rounded. */
  Plane channel(Raster raster, Channel channel);

  /** Rounds and clamps three planes of one size to 8 bits. */
  Raster pack(Plane red, Plane green, Plane blue);

  /** Antialiased bicubic reduction to half of each side, rounded up. */
  Plane halve(Plane plane);

  /** The same for a {@link #channel}, which a back end need not make at full size. */
  default Plane halve(Raster raster, Channel channel) {
    try (Plane whole = channel(raster, channel)) {
      return halve(whole);
    }
  }

  /** Predicts each pixel of a gray plane from its 8 neighbours, by local least squares. */
  Plane predictAr(Plane gray);

  /** Approximates 8×8 patches of a gray plane with at most {@code atoms} DCT atoms each. */
  Plane predictSparse(Plane gray, int atoms);

  /** Counts gray − prediction in {@link Binning#COUNT} bins. */
  Pending<int[]> residualHistogram(Plane gray, Plane prediction, Binning binning);

  /** The same for only the chosen pixels, which are numbered row by row. */
  Pending<int[]> residualHistogram(Plane gray, Plane prediction, Binning binning, BitSet chosen);

  /**
   * The histogram of {@link #predictSparse}'s residuals at the chosen pixels. A GPU predicts while
   * they are being chosen. A CPU chooses first, and predicts only the patches that hold one.
   */
  default Pending<int[]> sparseResidualHistogram(
      Plane gray, int atoms, Binning binning, Supplier<BitSet> chosen) {
    return residualHistogram(gray, predictSparse(gray, atoms), binning, chosen.get());
  }

  /** Mean-subtracted, contrast-normalised coefficients. */
  Plane mscn(Plane plane);

  /** The mean magnitude and mean square of a plane. */
  Pending<Moments> moments(Plane plane);

  /** Counts coefficients and their neighbour products, laid out as {@link Neighbour} says. */
  Pending<int[]> neighbourHistograms(Plane coefficients);

  /** How alike the plane's 2×2 means are to their Gaussian blur; 1 means unchanged. */
  Pending<Double> structuralDegradation(Plane gray, int window);

  /** Detail energy after one CDF 9/7 level. */
  Pending<WaveletEnergies> waveletEnergies(Plane plane);

  /** For the bands x, y and xy of those: the RMS log-energy of the sharpest 1% of patches. */
  Pending<double[]> sharpness(Plane plane);

  /** The deviation of each basis row's response over the whole 16×16 blocks. */
  Pending<double[]> blockDeviations(Raster raster, BlockBasis basis);

  /** Local statistics over square tiles of 8 or 16 samples a side. */
  TileGrid tiles(Plane plane, int side);

  /** The further steps that a GPU can take over. */
  default Optional<PictureKernels> pictures() {
    return Optional.empty();
  }

  /** Frees every plane and raster of this scope. Closing twice is harmless. */
  @Override
  void close();
}
