package org.fovea.kernels;

/** The mean of |z| and of z² over a plane. */
public record Moments(double meanMagnitude, double meanSquare) {}
