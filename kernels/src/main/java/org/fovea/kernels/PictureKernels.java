package org.fovea.kernels;

import java.util.Optional;

/**
 * The {@link Offload}s of one scope of {@link Kernels}, which keep a picture on its GPU. The host's
 * own code for each step is the reference for it.
 */
public interface PictureKernels {
  /** What the networks see of a picture, and the part inside its borders that this shows. */
  @SuppressWarnings("ArrayRecordComponent")
  record Sight(int[] view, Region inside) {}

  /** Whether this GPU has passed a step's check. */
  boolean trusts(Offload step);

  void trust(Offload step);

  /**
   * The upright picture; empty for a JPEG that nvJPEG does not take.
   *
   * @throws Offload.Unavailable if nvJPEG does not start
   */
  Optional<Raster> finish(Coded coded);

  Raster resample(Raster raster, Taps across, Taps down);

  /** The pixels, as 0xRRGGBB. */
  Pending<int[]> download(Raster raster);

  Pending<Boolean> isFlat(Raster raster);

  Pending<Sight> sight(Raster raster);

  /**
   * As {@link Kernels#residualHistogram}, for this many of the most salient pixels. All that tie
   * with the last of them are counted too.
   */
  Pending<int[]> salientResiduals(
      Raster raster, Plane gray, Plane prediction, GbvsPlan plan, int wanted);
}
