package org.fovea;

/**
 * All that is kept of a picture to compare it with another.
 *
 * @param signature see {@link Engine#signature}
 * @param gist tells what that one number cannot
 */
public record SignedPicture(double signature, Gist gist) {}
