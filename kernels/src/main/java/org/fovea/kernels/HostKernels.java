package org.fovea.kernels;

/** The kernels that only the features of released models need, and only a CPU has. */
public interface HostKernels extends Kernels {
  /** Summarises grids of one shape, which is not empty: each summary's numbers, in order. */
  Pending<double[]> pool(TilePooling pooling, TileGrid... grids);

  /** Where the small steps of a gray plane lie, which shows a codec's block grid. */
  Pending<StepProfiles> stepProfiles(Plane gray);
}
