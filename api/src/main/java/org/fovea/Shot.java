package org.fovea;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A stretch of video from one cut to the next. Its times, frames and timecodes are counted as a
 * {@link Segment}'s are.
 *
 * @param start when its first frame appears
 * @param end when its last frame is gone
 * @param firstFrame its first frame's place among all the frames
 * @param lastFrame its last frame's
 * @param startTimecode {@code start} as an SMPTE timecode
 * @param endTimecode {@code end} as one
 * @param score the mean of its frames' scores, if any has one
 * @param motion as {@link VideoResult#motion}; absent if only one frame of it was seen
 * @param best the frame with the best score, among those without a fault if there are any
 * @param transition how it begins
 */
public record Shot(
    double start,
    double end,
    long firstFrame,
    long lastFrame,
    String startTimecode,
    String endTimecode,
    OptionalDouble score,
    OptionalDouble motion,
    Optional<FrameResult> best,
    Transition transition) {}
