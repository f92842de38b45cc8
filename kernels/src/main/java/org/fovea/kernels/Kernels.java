package org.fovea.kernels;

/**
 * The per-pixel stages of every metric, for one thread and one picture.
 *
 * <p>Planes and rasters live on the back end's device until they, or this scope, are closed. All
 * but {@link #download} return only statistics. Samples run from 0 to 255. No result depends on the
 * number of threads. docs/methods.md has the formulas.
 */
public interface Kernels extends AutoCloseable {
  /** Takes pixels as 0xRRGGBB, row by row. The array must not change while the raster is open. */
  Raster upload(int[] pixels, int width, int height);

  /** Reads a plane back, row by row. */
  float[] download(Plane plane);

  /** Luminance, rounded to whole numbers. */
  Plane gray(Raster raster);

  /** One colour channel, not rounded. */
  Plane channel(Raster raster, Channel channel);

  /** Rounds and clamps three planes of one size to 8 bits. */
  Raster pack(Plane red, Plane green, Plane blue);

  /** Antialiased bicubic reduction to half of each side, rounded up. */
  Plane halve(Plane plane);

  /** Predicts each pixel of a gray plane from its 8 neighbours, by local least squares. */
  Plane predictAr(Plane gray);

  /** Approximates 8×8 patches of a gray plane with at most {@code atoms} DCT atoms each. */
  Plane predictSparse(Plane gray, int atoms);

  /** Counts gray − prediction in {@link Binning#COUNT} bins. */
  int[] residualHistogram(Plane gray, Plane prediction, Binning binning);

  /** Mean-subtracted, contrast-normalised coefficients. */
  Plane mscn(Plane plane);

  /** The mean magnitude and mean square of a plane. */
  Moments moments(Plane plane);

  /** Counts coefficients and their neighbour products, laid out as {@link Neighbour} says. */
  int[] neighbourHistograms(Plane coefficients);

  /** How alike the plane's 2×2 means are to their Gaussian blur; 1 means unchanged. */
  double structuralDegradation(Plane gray, int window);

  /** Detail energy after one CDF 9/7 level. */
  WaveletEnergies waveletEnergies(Plane plane);

  /** The deviation of each basis row's response over the whole 16×16 blocks. */
  double[] blockDeviations(Raster raster, BlockBasis basis);

  /** Local statistics over square tiles of 8 or 16 samples a side. */
  Tiles tiles(Plane plane, int side);

  /** Where the small steps of a gray plane lie, which shows a codec's block grid. */
  StepProfiles stepProfiles(Plane gray);

  /** Frees every plane and raster of this scope. Closing twice is harmless. */
  @Override
  void close();
}
