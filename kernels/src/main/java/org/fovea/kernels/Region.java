package org.fovea.kernels;

/** A rectangle of a picture, in pixels. */
public record Region(int left, int top, int width, int height) {}
