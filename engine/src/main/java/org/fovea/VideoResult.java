package org.fovea;

import java.util.List;
import java.util.OptionalDouble;

/**
 * The summary of one screened video.
 *
 * @param path the file, or the name given to other input
 * @param metric what scored the frames
 * @param status {@link Status#OK} if any frame has a score
 * @param error the file and the cause, or empty if all went well; a damaged video has an error even
 *     if what decoded was scored
 * @param frames how many were screened
 * @param width of the first upright frame; 0 if unknown
 * @param height of the first upright frame; 0 if unknown
 * @param mean of the frames' scores
 * @param min the lowest score
 * @param p5 the score that one frame in twenty falls under
 * @param segments the faults, in order of their start
 * @param backend what did the arithmetic
 * @param model the {@link Model#id}
 */
public record VideoResult(
    String path,
    Metric metric,
    Status status,
    String error,
    long frames,
    int width,
    int height,
    OptionalDouble mean,
    OptionalDouble min,
    OptionalDouble p5,
    List<Segment> segments,
    String backend,
    String model) {}
