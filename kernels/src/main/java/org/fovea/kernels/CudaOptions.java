package org.fovea.kernels;

import java.nio.file.Path;
import java.util.List;

/**
 * How to set up the GPU back end.
 *
 * @param devices by CUDA's numbering; empty means all
 * @param budget bytes to hold at most on each; 0 means half of what is free
 * @param cache the folder for compiled kernels
 */
public record CudaOptions(List<Integer> devices, long budget, Path cache) {}
