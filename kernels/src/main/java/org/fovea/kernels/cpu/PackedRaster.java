package org.fovea.kernels.cpu;

import org.fovea.kernels.Raster;

/** The caller's own pixels: on the CPU, uploading copies nothing. */
record PackedRaster(int[] pixels, int width, int height) implements Raster {}
