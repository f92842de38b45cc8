package org.fovea.kernels;

/** How stored pixels are set upright: transposed, and then flipped. */
public record Turn(boolean transpose, boolean flipX, boolean flipY) {}
