package org.fovea;

/**
 * A stretch of video with one fault. Times are in seconds from the first frame.
 *
 * @param kind the cause
 * @param start when its first frame appears
 * @param end when its last frame is gone
 */
public record Segment(Fault kind, double start, double end) {}
